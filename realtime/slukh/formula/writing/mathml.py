"""A formula as MathML, in the part of it that browsers, Word and LibreOffice all read."""

from html import escape, unescape
from typing import assert_never
from xml.etree.ElementTree import tostring

from slukh.formula.tree import (
    MARKS,
    Accented,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    Table,
)

# LibreOffice keeps only the first letter of an operator, so lim is a name.
_TAGS = dict.fromkeys(("letter", "constant", "function", "limit"), "mi")
_TAGS |= {"number": "mn", "unit": "mtext"}
_THIN = '<mspace width="0.17em"></mspace>'
# A combining mark needs a character to stand on, so its spacing twin is written.
_ACCENTS = dict(zip("\u20d7\u0304\u0302\u0303\u0307\u0308", "→¯^~˙¨", strict=True))


def to_mathml(node: Node, *, marks: bool = False) -> str:
    """The formula as a `<math>` element; `marks` shows the cursor and the unfilled places."""
    return _math(_element(node, marks), "block")


def mathml_from_latex(latex: str, display: str = "block") -> str:
    """Any LaTeX as a `<math>` element with no links or styles; as its source, if it is broken."""
    from latex2mathml.converter import convert_to_element  # noqa: PLC0415 - only the page needs it

    try:
        math = convert_to_element(latex)
    except Exception:  # Its errors have no base in common.
        return _math(_tag("mtext", escape(latex)), display)
    for element in math.iter():
        # It writes characters as entities, for a caller that unescapes the whole result.
        element.text = element.text and unescape(element.text)
        element.attrib = {name: v for name, v in element.items() if name not in {"href", "style"}}
    return _math("".join(tostring(child, encoding="unicode") for child in math), display)


def _math(inner: str, display: str) -> str:
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML" display="{display}">{inner}</math>'


def _element(node: Node, marks: bool) -> str:
    def inside(*children: Node | None) -> str:
        return "".join(_element(child, marks) for child in children if child)

    match node:
        case Atom():
            return _atom(node, marks)
        case Row(items):
            return _tag("mrow", *(inside(i) + _THIN * (i.kind == "function") for i in items))
        case Fraction(numerator, denominator):
            return _tag("mfrac", inside(numerator, denominator))
        case Root(body, degree):
            return _tag("mroot" if degree else "msqrt", inside(body, degree))
        case Fenced(brackets, body):
            return _fenced(brackets, inside(body))
        case Scripts(base, below, above, primes):
            if primes:
                above = Row((Atom("postfix", "′" * primes), *([above] if above else [])))
            is_under = base.kind in {"sum", "limit"}
            lower, upper = ("under", "over") if is_under else ("sub", "sup")
            return _tag("m" + lower * bool(below) + upper * bool(above), inside(base, below, above))
        case Accented(mark, body):
            sign = _tag("mo", escape(_ACCENTS.get(mark.sign, mark.sign)))
            return f'<mover accent="true">{inside(body)}{sign}</mover>'
        case Table(brackets, lines):
            rows = (_tag("mtr", *(_tag("mtd", inside(c)) for c in line.items)) for line in lines)
            aligned = ' columnalign="left"' * (len(brackets) == 1)
            return _fenced(brackets, f"<mtable{aligned}>{''.join(rows)}</mtable>")
        case _:
            assert_never(node)


def _tag(name: str, *inner: str) -> str:
    return f"<{name}>{''.join(inner)}</{name}>"


def _fenced(brackets: str, inner: str) -> str:
    """An `mrow` of `inner` between stretchy brackets; a system's closing bracket is empty.

    LibreOffice pairs brackets only by these attributes.
    """
    opening, closing = (
        f'<mo fence="true" form="{form}" stretchy="true">{bracket}</mo>'
        for form, bracket in (("prefix", brackets[0]), ("postfix", brackets[1:]))
    )
    return _tag("mrow", opening, _tag("mrow", inner), closing)


def _atom(atom: Atom, marks: bool) -> str:
    if atom.kind in MARKS:
        return f'<mtext class="{atom.kind}">{MARKS[atom.kind]}</mtext>' if marks else _tag("mrow")
    if atom.kind == "space":
        return _THIN
    if atom.kind == "prose" or atom.latex.startswith(("\\mathrm", "\\text")):
        # Spaces at either end of a token would be dropped.
        return _tag("mtext", escape(atom.sign).replace(" ", "\xa0"))
    is_name = atom.kind == "number" and atom.sign.isalpha()
    return _tag("mi" if is_name else _TAGS.get(atom.kind, "mo"), escape(atom.sign))
