"""What stands between expressions: relations, commas and connectives."""

from slukh.formula.parsing.actions.shapes import (
    SIDE_ENDS,
    TERM_ENDS,
    Costly,
    added,
    is_bracketed,
    is_letter,
    require,
    signs_in,
    start_of,
    unsigned,
)
from slukh.formula.tree import (
    COMMA,
    HOLE,
    SEMICOLON,
    SPACE,
    Atom,
    Node,
    Row,
    atoms,
    sign_of,
)
from slukh.runtime.messages import noted

_IMPLIES, _AND = Atom("relation", "⇒", "\\Rightarrow"), Atom("operator", "∧", "\\land")
_MEMBER = Atom("relation", "∈", "\\in")
_TURNED = {"<": Atom("relation", ">", ">"), "≤": Atom("relation", "≥", "\\ge")}
_TURNED |= {">": Atom("relation", "<", "<"), "≥": Atom("relation", "≤", "\\le")}
_CLAUSE_ENDS = frozenset({"comma", "quantifier", "prose", "space"})


def next_assignment(line: Row, letter: Node, relation: Node) -> Row:
    """Begin another clause with no word for it: «икс равно двум игрек равно трём»."""
    last = start_of(line.items, SIDE_ENDS)
    value = unsigned(Row(line.items[last:]))
    require(last > 1 and sign_of(line.items[last - 1]) == sign_of(relation) == "=")
    require(len(value) == 1 and value[0].kind == "number" and is_letter(line.items[last - 2]))
    return added(line, COMMA, SPACE, letter, relation)


def listed(line: Row) -> Costly:
    """Append «и» as a word between two numbers, with a bonus in a sentence: «ответ два и три»."""
    last = start_of(line.items, SIDE_ENDS)
    require(line.items[-1].kind == "number")
    is_after_words = last and line.items[last - 1].kind == "prose"
    return Costly(added(line, Atom("prose", "и")), -1.5 * bool(is_after_words))


def comma() -> Atom:
    """The comma that separates clauses, arguments or indices."""
    return COMMA


def semicolon() -> Atom:
    """The semicolon that separates clauses, arguments or the ends of an interval."""
    return SEMICOLON


def tends(line: Row) -> Row:
    """Append →, for «стремится к»."""
    return added(line, Atom("relation", "→", "\\to"))


def member(line: Row) -> Costly:
    """Append ∈, for the «из» of «икс из а»; refused unless a letter stands before it."""
    require(is_letter(line.items[-1]))
    return Costly(added(line, _MEMBER), -0.5)


def where(line: Row) -> Row:
    """Append a comma and a space, for «где», «при» or «если» before a condition."""
    return added(line, COMMA, SPACE)


def such_that(line: Row) -> Row:
    """Append a colon, for «такое что»; refused unless the row has a quantifier."""
    require(any(item.kind == "quantifier" for item in line.items), noted("nothing takes that word"))
    return added(line, Atom("comma", ":", ":"))


def mid(line: Row) -> Row:
    """Append the bar between a set's element and its condition: {x ∣ x > 0}."""
    return added(line, Atom("relation", "∣", "\\mid"))


def follows(line: Row, relation: Node) -> Row:
    """Append a relation that joins two clauses; only ⇒ and ⇔ do."""
    require(sign_of(relation) in {"⇒", "⇔"}, noted("an operand is missing before it"))
    return added(line, relation)


def implies(line: Row) -> Row:
    """Append ⇒, for the «то» of «если … то …»."""
    return added(line, _IMPLIES)


def implication(line: Row) -> Row:
    """The row of «из а следует бэ»; ⇒ and a hole are appended if «следует» is not said yet."""
    return line if _IMPLIES in line.items else added(line, _IMPLIES, HOLE)


def also(line: Row) -> Costly:
    """Append ∧ after a relation, with a bonus: «и» between two relations is no letter."""
    require(any(item.kind == "relation" for item in line.items))
    return Costly(added(line, _AND), -1.0)


def again(line: Row) -> Costly:
    """Append ∧ and repeat the clause's left side: «икс больше нуля и меньше пяти»."""
    first = start_of(line.items, _CLAUSE_ENDS)
    ends = [n for n in range(first, len(line.items)) if line.items[n].kind == "relation"]
    require(ends)
    return Costly(added(line, _AND, *line.items[first : ends[0]]), -1.0)


def between(line: Row, relation: Atom) -> Costly:
    """Turn an inequality round to go on with another: «икс больше двух, но меньше пяти»."""
    first = start_of(line.items, _CLAUSE_ENDS)
    places = [n for n in range(first, len(line.items)) if line.items[n].kind == "relation"]
    require(len(places) == 1 and (own := sign_of(line.items[places[0]])) in _TURNED)
    turned, subject = _TURNED[own], line.items[first : places[0]]
    require((turned.sign in "<≤") == (relation.sign in "<≤") and relation.sign in _TURNED)
    bound = line.items[places[0] + 1 :]
    unknowns, in_bound = (
        {atom.sign for atom in atoms(Row(part)) if atom.kind == "letter"}
        for part in (subject, bound)
    )
    require(
        unknowns and not unknowns & in_bound and all(sign_of(i) not in {"∨", "∧"} for i in bound)
    )
    return Costly(Row((*line.items[:first], *bound, turned, *subject, relation)), -1.2)


def takes_sets(line: Row) -> Row:
    """The row unchanged, but refused unless it ends in a sign that an interval may follow."""
    require(sign_of(line.items[-1]) in {"∈", "∉", "∪", "∩", "="})
    return line


def is_integer(line: Row) -> Row:
    """Append ∈ ℤ, for «где ка целое число»."""
    require(is_letter(line.items[-1]))
    return added(line, _MEMBER, Atom("constant", "ℤ", "\\mathbb{Z}"))


def conjunction(line: Row) -> Costly:
    """Append ∧ after a letter or brackets, at a cost if that is part of a product or a sum."""
    last = line.items[-1]
    require(is_letter(last) or is_bracketed(last))
    is_alone = len(line.items) - start_of(line.items, TERM_ENDS) == 1
    return Costly(added(line, _AND), 2.0 * (not is_alone or any(signs_in(line))))
