"""What a reading needs to be written as a mathematician would: brackets, dots, capitals."""

from dataclasses import replace
from itertools import groupby, zip_longest

from slukh.formula.parsing.actions.shapes import capitalized, is_latin, is_letter, signs_in
from slukh.formula.tree import (
    BOUNDED,
    INFIX,
    SPACE,
    TIMES,
    Accented,
    Atom,
    Fenced,
    Fraction,
    Node,
    Row,
    Scripts,
    atoms,
    flatten,
    head_of,
    lone,
    rebuilt,
    row,
    sign_of,
)
from slukh.formula.writing.latex import text_latex
from slukh.russian.prose import joined

_NUMBER_SETS = {"n": "ℕ", "z": "ℤ", "q": "ℚ", "r": "ℝ", "c": "ℂ"}
_MEMBERSHIP = frozenset("∈∉")
# The letters on both sides of these are sets, lines or points.
_BETWEEN_CAPITALS = frozenset("∪∩∖⊂⊃")
_BETWEEN_LINES = frozenset("∥⊥")
_OF_MATRICES = frozenset({"det", "rank", "tr"})
_TERM_ENDS = INFIX | {"space", "cursor"}
_LOOSE = frozenset({"", "relation", "comma", "space", "cursor", "prose"})


def settled(node: Node) -> Node:
    """The tree with the brackets, multiplication dots and capitals that speech only implies."""
    node = rebuilt(node, settled)
    if not isinstance(node, Row) or node.is_tight:
        return node
    items = _with_capitals(_with_brackets(_with_signed_ones(list(node.items))))
    return Row(tuple(_with_sentences(_with_dots(_with_negatives(items)))))


def _with_negatives(items: list[Node]) -> list[Node]:
    """The items with brackets around a negative term after a sign or a product: 5⋅(−3)."""
    for place in reversed(range(1, len(items) - 1)):
        before = items[place - 1]
        is_bound = before.kind in {"sign", "by"} or sign_of(before) in {"⋅", ":"}
        if is_bound and items[place].kind == "sign":
            later = (n for n in range(place + 1, len(items)) if items[n].kind in _TERM_ENDS)
            end = next(later, len(items))
            items[place:end] = [Fenced("()", Row(tuple(items[place:end])))]
    return items


def _with_sentences(items: list[Node]) -> list[Node]:
    """The items with capitals and spaces in their prose.

    A sign that begins a piece of prose, as in «, тогда», is written only after a formula.
    """
    result: list[Node] = []
    for item, after in zip_longest(items, items[1:]):
        if item.kind != "prose":
            result.append(item)
            continue
        text = sign_of(item)
        if not result or result[-1].kind == "prose":
            before = sign_of(result.pop()) if result else ""
            text = before + joined([text.lstrip(",. ") or text], before, "", is_prose=True)
        elif text[0] not in ",.;:!?)":
            text = f" {text}"
        text += " " * bool(after and after.kind != "prose")
        result.append(replace(next(atoms(item)), sign=text, latex=text_latex(text)))
    return result


def _with_signed_ones(items: list[Node]) -> list[Node]:
    """The items with a unary minus put inside a power of 1: «минус один в степени эн» is (−1)ⁿ."""
    for place in reversed(range(1, len(items))):
        match items[place - 1 : place + 1]:
            case [Atom(sign="−") as minus, Scripts(Atom(sign="1") as one, None, above) as power]:
                if above and (place == 1 or items[place - 2].kind in {*INFIX, *BOUNDED}):
                    items[place - 1 : place + 1] = [
                        replace(power, base=Fenced("()", row(minus, one)))
                    ]
    return items


def _with_brackets(items: list[Node]) -> list[Node]:
    """The items with brackets around each group that needs them.

    A group needs them if it is a sum, or has a sign, and something else acts on it.
    """
    kinds = [item.kind or "other" for item in items]
    for place, item in enumerate(items):
        if not isinstance(item, Row) or not item.items:
            continue
        before, after = ["", *kinds][place], [*kinds, ""][place + 1]
        is_free_before = before in _LOOSE or sign_of(items[place - 1]) == "+"
        is_free_after = after in {*_LOOSE, "sign"}
        is_signed = item.items[0].kind == "sign" and before not in _LOOSE
        has_operator = any(part.kind == "operator" for part in item.items)
        is_bound = has_operator and (
            before in {"function", "negation"} or "operator" in (before, after)
        )
        is_bound &= before == "function" or TIMES not in item.items
        if is_signed or is_bound or (signs_in(item) and not (is_free_before and is_free_after)):
            items[place] = Fenced("()", item)
    return items


def _with_capitals(items: list[Node]) -> list[Node]:
    signs = [sign_of(head_of(item)) for item in items]
    for place, sign in enumerate(signs):
        if sign in _MEMBERSHIP and place + 1 < len(items) and is_letter(items[place + 1]):
            items[place + 1] = _as_set(items[place + 1], signs[place - 1])
        elif sign in _OF_MATRICES and place + 1 < len(items):
            items[place + 1] = _all_capitalized(items[place + 1])
    # A run of letters and the signs between them, up to the next thing that is neither.
    between = _BETWEEN_CAPITALS | _BETWEEN_LINES | {"="}
    runs = groupby(range(len(items)), lambda n: is_latin(items[n]) or signs[n] in between)
    for places in (list(group) for is_run, group in runs if is_run):
        own = {signs[place] for place in places}
        are_points = own & _BETWEEN_LINES and len(places) > 3
        for place in places if own & _BETWEEN_CAPITALS or are_points else ():
            items[place] = capitalized(items[place])
    return items


def _all_capitalized(node: Node) -> Node:
    return rebuilt(node, _all_capitalized) if isinstance(node, Row | Fenced) else capitalized(node)


def _as_set(node: Node, member: str) -> Node:
    """A letter after ∈ as a number set, as in «икс принадлежит эр», or else as a capital.

    C is the complex numbers only if z is in it.
    """
    letter = head_of(node)
    assert isinstance(letter, Atom)
    name = letter.sign.lower()
    if name not in _NUMBER_SETS or (name == "c" and member != "z") or isinstance(node, Accented):
        return capitalized(node)
    known = replace(letter, kind="constant", sign=_NUMBER_SETS[name], capital="")
    known = replace(known, latex=f"\\mathbb{{{name.upper()}}}")
    return replace(node, base=known) if isinstance(node, Scripts) else known


def _with_dots(items: list[Node]) -> list[Node]:
    """The items with a dot wherever a product needs one: two numbers never touch.

    «пять на икс» needs none, and is 5x.
    """
    result: list[Node] = []
    for place, item in enumerate(items):
        before = result[-1].kind if result else "relation"
        if item.kind == "by":
            is_needed = place + 1 == len(items) or _starts_with_number(items[place + 1])
            result += [TIMES] * (is_needed or before != "number")
            continue
        is_after_operand = before not in {*INFIX, *BOUNDED, "space", "function", "figure"}
        if item.kind == "quantifier" and is_after_operand:
            result.append(SPACE)
        elif is_after_operand and _starts_with_number(item):
            result.append(TIMES)
        result.append(item)
    return result


def _starts_with_number(node: Node) -> bool:
    first = lone(flatten(node)[0]) if flatten(node) else node
    if isinstance(first, Fraction):
        return lone(first.numerator).kind == lone(first.denominator).kind == "number"
    return first.kind == "number"
