"""Spoken numbers: whole, decimal and mixed."""

from slukh.apps.formula.reading import Reader
from slukh.apps.formula.tree import Atom, Fraction, Node, row
from slukh.russian.numerals import GROUPS

Cases = dict[str, set[int]]


def read_number(reader: Reader, cases: Cases) -> Node:
    """Numerals with no case in common are two numbers, as in «до двадцати два икс»."""
    whole = _read_whole(reader, cases)
    if reader.kind not in {"point", "comma"} or reader.kind_after(1) not in {"numeral", ""}:
        return number(whole)
    reader.take()
    digits = ""
    while reader.kind == "numeral":
        digits += _read_whole(reader, {})
    if not digits or reader.kind != "part":
        return number(whole, digits)
    part = reader.take().symbol.sign
    if part.rstrip("0") == "1" and len(digits) < len(part):
        return number(whole, digits.zfill(len(part) - 1))
    return row(number(whole), Fraction(number(digits), number(part)))


def number(whole: str, decimals: str | None = None) -> Atom:
    if decimals is None:
        return Atom("number", whole, whole)
    return Atom("number", f"{whole},{decimals}", f"{whole}{{,}}{decimals}")


def _read_whole(reader: Reader, cases: Cases) -> str:
    """As many numerals as make one number: «две тысячи двадцать шесть», but not «два три»."""
    total, group, room, largest = 0, 0, 1000, 1000 * GROUPS[0]
    common: set[int] | None = None
    while reader.kind == "numeral":
        value, own = int(reader.token.symbol.sign), cases.get(reader.token.words[0], set(range(4)))
        is_group = value in GROUPS
        fits = value < largest if is_group else 0 < value < room
        if common is not None and not (fits and (is_group or common & own)):
            break
        reader.take()
        common = own if common is None or is_group else common & own
        if is_group:
            total, group, room, largest = total + (group or 1) * value, 0, 1000, value
        elif not value:
            break
        else:
            group += value
            room = 100 if value % 100 == 0 else 10 if value % 10 == 0 and value > 10 else 0
    return str(total + group)
