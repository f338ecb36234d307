"""Powers, indices, primes and factorials."""

from dataclasses import replace

from slukh.formula.parsing.actions.names import as_element
from slukh.formula.parsing.actions.shapes import (
    POINTLESS,
    SIDE_ENDS,
    Costly,
    added,
    as_value,
    is_applied,
    is_bracketed,
    is_letter,
    is_monomial,
    is_one,
    power_of,
    require,
    signs_in,
    start_of,
    unsigned,
)
from slukh.formula.tree import (
    COMMA,
    HOLE,
    INFIX,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    atoms,
    flatten,
    head_of,
    items_of,
    lone,
    row,
    sign_of,
    unbracketed,
)
from slukh.runtime.messages import noted

INDEX_LETTERS = frozenset("ijklmn")
# «икс один два» is two roots, and «а один два» is an element of a matrix.
_UNKNOWNS = frozenset("xyztλ")
# Projections, and other quantities whose index is a letter: «вэ икс», «е пэ».
_QUANTITIES = {*(name + axis for name in "vafsp" for axis in "xyz"), "ep", "na", "xc", "xl"}


def raise_(base: Node, power: Node) -> Costly:
    """`base` to a power whose end was not said, at a cost if the power is 1 or oddly long.

    Only e is raised to long monomials: «а в степени эн бэ в степени эн» is two powers.
    """
    factors = unsigned(power)
    is_long = len(factors) > 1 and not signs_in(power)
    is_odd = is_long and (not is_monomial(power) or any(map(power_of, factors)))
    cost = POINTLESS * is_one(power) + 3.0 * (is_odd and sign_of(base) != "e")
    return Costly(raise_whole(base, power), cost)


def raise_whole(base: Node, power: Node) -> Scripts:
    """`base` to the given power, at no cost; refused if it has a power already."""
    scripted = _scripted(base)
    require(not scripted.above, noted("there is a power already; say «всё» before the next one"))
    is_named = power.kind in {"exponent", "unit_power"}
    return replace(scripted, above=as_value(power) if is_named else unbracketed(power))


def raised_after(power: Node, base: Node) -> Scripts:
    """`base` to a power that was said before it: «квадратных метров»."""
    return raise_whole(base, power)


def powered(power: Atom, body: Node) -> Node:
    """`body` to a named power; a function takes it on its name: «квадрат синуса икс» is sin²x."""
    body = lone(body)
    if isinstance(body, Row) and is_applied(body) and not power_of(body.items[0]):
        return row(raise_whole(body.items[0], as_value(power)), *body.items[1:])
    return raise_whole(whole(body), as_value(power))


def powered_before(power: Atom, body: Node) -> Costly:
    """`body` to the named power before it, at a cost if `body` begins with a sign.

    In «бэ квадрат минус цэ» it is the power of what came before.
    """
    return Costly(powered(power, body), 4.0 * (flatten(body)[0].kind == "sign"))


def whole(body: Node) -> Node:
    """The body, in brackets if it has a power already: «икс в квадрате всё в кубе»."""
    return Fenced("()", body) if power_of(body) else body


def compound(line: Row, body: Node) -> Costly:
    """A product, a fraction or a sum that a script is to take whole; anything else is refused.

    After one such power in a side, another is to be expected.
    """
    require(len(flatten(body)) > 1 or isinstance(body, Fraction) or power_of(body))
    side = line.items[start_of(line.items, SIDE_ENDS) :]
    is_second = any(is_bracketed(item) and power_of(item) for item in side)
    has_sign = any(item.kind == "sign" for item in items_of(body))
    return Costly((line, whole(body)), 0.9 * (not has_sign) - 3.0 * is_second)


def counted(line: Row, term: Node, times: Atom) -> Row:
    """Append a substance whose last group is repeated: «кальций о аш дважды» is Ca(OH)₂.

    The group is all that follows the first element, or else an ammonium that stands first.
    """
    items = items_of(term)
    first = next((n for n, item in enumerate(items) if is_letter(item)), len(items))
    names = "".join(sign_of(head_of(item)).lower() for item in items[first:])
    start = first + (names != "nh")
    require(len(items) - start > 1 and all(map(is_letter, items[start:])))
    group = Scripts(Fenced("()", Row(items[start:])), as_value(times))
    return added(line, *items[:start], group)


def outer(scripted: Node) -> Costly:
    """A root, function or the like with a script on all of it, at a cost if it is a root.

    Nobody squares a square root without saying «всё».
    """
    return Costly(scripted, POINTLESS * isinstance(head_of(scripted), Root))


def ordinal(word: Node) -> Node:
    """The number or letter that an ordinal stands for: «пятой» is 5, and «энной» is n."""
    return as_value(word)


def signed(sign: Node, word: Node) -> Row:
    """An ordinal's value with a sign before it: «минус первой» is −1."""
    return row(sign, as_value(word))


def shifted(letter: Node, sign: Node, word: Node) -> Row:
    """An index letter with an offset: «эн плюс первое» is n + 1."""
    require(sign_of(letter) in INDEX_LETTERS)
    return row(letter, sign, as_value(word))


def pair(first: Node, second: Node) -> Costly:
    """Two ordinals as one double index: «итое житое» is ij."""
    return Costly(Row((as_value(first), as_value(second)), is_tight=True), 0.1)


def lower(base: Node, index: Node) -> Costly:
    """`base` with a subscript; refused if it has one already, or is nothing that takes one."""
    is_named = base.kind in {"letter", "function", "hole"} or is_bracketed(base)
    require(is_named or isinstance(base, Row), noted("there is no letter for it to belong to"))
    scripted = _scripted(base)
    require(not scripted.below, noted("there is an index already"))
    index = as_value(index) if index.kind == "subscript" else unbracketed(index)
    # «икс среднее» is a mean, which has a bar.
    is_mean = sign_of(index) == "ср" and sign_of(base) in _UNKNOWNS - {"t"}
    return Costly(replace(scripted, below=index), 0.2 * bool(scripted.above) + is_mean)


def based(function: Node, base: Node) -> Costly:
    """A function with its base as a subscript: «логарифм по основанию два»."""
    require(function.kind == "function", noted("no logarithm takes that word"))
    return lower(function, base)


def numbered(letter: Node, index: Node) -> Costly:
    """A letter with the number after it as its subscript: «икс один» is x₁."""
    require(is_letter(letter) or isinstance(letter, Row))
    # An index is said in the nominative. Another case shows that the number follows «равно».
    is_odd = sign_of(letter) == "π" or (isinstance(index, Atom) and index.is_declined)
    return Costly(lower(letter, index).result, POINTLESS * is_odd)


def numbered_twice(letter: Node, first: Node, second: Node) -> Costly:
    """A letter with two digits as its subscript, with a comma if it is an unknown: a₁₂, x₁,₂."""
    require(len(sign_of(first)) == len(sign_of(second)) == 1)
    between = [COMMA] * (sign_of(letter) in _UNKNOWNS)
    return numbered(letter, Row((first, *between, second), is_tight=True))


def lettered(letter: Node, index: Node) -> Costly:
    """A letter with an index letter as its subscript: «икс эн», which may as well be a product."""
    is_usual = sign_of(index) in INDEX_LETTERS
    require(is_letter(letter) and (is_usual or sign_of(letter) + sign_of(index) in _QUANTITIES))
    result, cost = lower(letter, index)
    return Costly(result, cost + 1.5 * (not is_usual and sign_of(letter) != "v"))


def projected(letter: Node, zero: Node, axis: Node) -> Costly:
    """A projection of the initial velocity: «вэ нулевое икс»."""
    require((sign_of(letter), sign_of(zero)) == ("v", "0") and sign_of(axis) in {"x", "y", "z"})
    return lower(letter, Row((as_value(zero), axis), is_tight=True))


def no_count() -> Row:
    """The count of an ion's single charge, which is not written."""
    return row()


def charge(base: Node, count: Node, sign: Node) -> Scripts:
    """An ion's charge, above its last element: «эс о четыре два минус»."""
    head = head_of(base)
    is_element = isinstance(head, Atom) and (head == as_element(head) or head.sign in {"h", "o"})
    require(is_element and sign_of(sign) in {"+", "−"} and len(sign_of(count)) <= 1)
    return raise_whole(
        base, Row((*items_of(count), replace(next(atoms(sign)), kind="postfix")), is_tight=True)
    )


def lettered_twice(letter: Node, first: Node, second: Node) -> Costly:
    """A letter with two index letters as its subscript, at a cost unless they are a usual pair."""
    pair = sign_of(first) + sign_of(second)
    require(is_letter(letter) and set(pair) <= INDEX_LETTERS and len(pair) == 2)
    is_usual = pair in {"ij", "ji", "ik", "kj", "jk"} and sign_of(letter) != "π"
    return Costly(lower(letter, row(first, second)).result, 0 if is_usual else 2)


def next_index(index: Row, item: Node) -> Costly:
    """Append an item to a subscript, at a cost unless it joins two index letters or two numbers."""
    last = index.items[-1]
    are_letters = {sign_of(last), sign_of(item)} <= INDEX_LETTERS
    are_digits = last.kind == item.kind == "number"
    return Costly(Row((*index.items, item), is_tight=True), 0 if are_letters or are_digits else 2)


def prime(base: Node) -> Costly:
    """`base` with one more prime; refused for a number."""
    require(base.kind != "number", noted("it needs a letter before it"))
    # «икс квадрат штрих» is the derivative of the square.
    scripted = _scripted(whole(base))
    return Costly(replace(scripted, primes=scripted.primes + 1), 0.2 * bool(power_of(base)))


def postfix(body: Node, sign: Atom) -> Costly:
    """`body` with a sign such as ! or % after it, in brackets if it is compound."""
    body = lone(body)
    is_compound = _is_compound(body) and not isinstance(body, Scripts)
    result = row(Fenced("()", body) if is_compound else body, sign)
    return Costly(result, 0.2 * bool(power_of(body)))


def factorial(sign: Atom, body: Node) -> Costly:
    """A factorial that is named before its operand: «факториал эн» is n!."""
    require("!" in sign.sign, noted("an operand is missing before it"))
    return postfix(body, sign)


def closed(operand: Node) -> Costly:
    """An operand whose end was said, as by «конец корня», marked so with round brackets.

    It gets a bonus, as its reach is no longer in doubt.
    """
    return Costly(Fenced("()", unbracketed(operand)), -0.5)


def _scripted(base: Node) -> Scripts:
    base = lone(base)
    if isinstance(base, Scripts):
        return base
    return Scripts(Fenced("()", base) if _is_compound(base) else base)


def _is_compound(node: Node) -> bool:
    """Whether a power of it would seem to belong to its last part alone."""
    leaves = [leaf for leaf in flatten(node) if leaf != HOLE]
    if len(leaves) == 2 and leaves[0].kind not in INFIX:
        is_call = leaves[0].kind in {"letter", "function"} and isinstance(leaves[1], Fenced)
        if is_call or leaves[1].kind == "postfix" or sign_of(head_of(leaves[0])) == "Δ":
            return False
    return len(leaves) > 1 or any(isinstance(leaf, Fraction | Scripts) for leaf in leaves)
