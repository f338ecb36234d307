"""Derivatives, and sums, integrals and limits with their bounds."""

from dataclasses import replace

from slukh.formula.parsing.actions.shapes import (
    Costly,
    RefusalError,
    added,
    as_value,
    capitalized,
    is_applied,
    is_bracketed,
    is_letter,
    require,
    signs_in,
)
from slukh.formula.tree import (
    BOUNDED,
    EQUALS,
    HOLE,
    THIN_SPACE,
    Atom,
    Fenced,
    Fraction,
    Node,
    Row,
    Scripts,
    atoms,
    head_of,
    items_of,
    lone,
    number,
    row,
    sign_of,
    unbracketed,
)
from slukh.runtime.messages import noted

_D, _PARTIAL = Atom("letter", "d", "d"), Atom("letter", "∂", "\\partial")
_MOST_PRIMES = 3


def first() -> Node:
    """The order of a first derivative. An order is held as its d, with any power."""
    return _D


def second() -> Node:
    """The order of a second derivative: d²."""
    return Scripts(_D, above=number("2"))


def partial() -> Node:
    """The order of a first partial derivative: ∂."""
    return _PARTIAL


def nth(order: Node) -> Node:
    """The order of a derivative, from an ordinal: «третья производная» gives d³."""
    return _D if sign_of(order) == "1" else Scripts(_D, above=as_value(order))


def nth_partial(order: Node) -> Node:
    """The order of a partial derivative, from an ordinal: «третья» gives ∂³."""
    return _PARTIAL if sign_of(order) == "1" else Scripts(_PARTIAL, above=as_value(order))


def primed(order: Node, body: Node) -> Costly:
    """A derivative with no «по», which is written with primes: f'(x), y'', (sin x)'."""
    body, count = lone(body), order.above if isinstance(order, Scripts) else number("1")
    name, *arguments = items_of(body) if _is_call(body) else (body,)
    if not isinstance(name, Atom) and not (isinstance(name, Fenced) and name.brackets == "()"):
        name = Fenced("()", name)
    digit = sign_of(count or HOLE)
    if digit.isdigit() and 0 < int(digit) <= _MOST_PRIMES:
        marked = Scripts(name, primes=int(digit))
    else:
        marked = Scripts(name, above=Fenced("()", count or HOLE))
    return Costly(lone(row(marked, *arguments)), _as_derived(body))


def derivative(order: Node, body: Node, variable: Node) -> Costly:
    """A derivative by `variable` in Leibniz's notation: dy/dx, or d/dx before a longer body."""
    body = lone(body)
    below = row(head_of(order), _with_order(variable, order))
    if is_letter(body) or body == HOLE or _is_call(body):
        return Costly(Fraction(row(order, body), below), 0)
    is_plain = is_applied(body) or is_bracketed(body) or isinstance(body, Scripts)
    operand = body if is_plain else Fenced("()", body)
    return Costly(row(Fraction(order, below), operand), _as_derived(body))


def derivative_by(order: Node, variable: Node, body: Node) -> Costly:
    """A derivative whose variable is said before its body: «производная по икс от игрек»."""
    return derivative(order, body, variable)


def derivative_alone(order: Node, variable: Node) -> Fraction:
    """The operator d/dx with no body: «производная по икс»."""
    return Fraction(order, row(head_of(order), _with_order(variable, order)))


def mixed_derivative(_: Node, body: Node, one: Node, other: Node) -> Costly:
    """The second partial derivative by two variables, ∂²f/∂x∂y, whatever order was said."""
    above = row(Scripts(_PARTIAL, above=number("2")), lone(body))
    return Costly(Fraction(above, row(_PARTIAL, one, _PARTIAL, other)), 0.5)


def d_by_d(variable: Node, body: Node) -> Costly:
    """The operator d/dx before its body, which is bracketed if it is a sum: «дэ по дэ икс от …»."""
    body = lone(body)
    operand = Fenced("()", body) if signs_in(body) else body
    return Costly(row(Fraction(_D, row(_D, variable)), operand), _as_derived(body) - 0.5)


def by_d(numerator: Node, variable: Node) -> Costly:
    """A fraction over d and a variable: «дэ игрек по дэ икс» is dy/dx."""
    is_usual = sign_of(head_of(items_of(numerator)[0])) == _D.sign
    result = leibniz(Fraction(unbracketed(numerator), row(_D, *items_of(variable))))
    return Costly(result, 0 if is_usual else 1.5)


def leibniz(fraction: Fraction) -> Fraction:
    """The fraction with a derivative's order moved from indices to powers; any other, unchanged.

    In «дэ два игрек по дэ икс два», the twos are powers.
    """
    match items_of(fraction.numerator), items_of(fraction.denominator):
        case [Scripts(Atom(sign="d") as d, Atom("number") as order, None), *rest], [
            Atom(sign="d") as under,
            variable,
        ] if rest:
            if isinstance(variable, Scripts) and variable.below == order and not variable.above:
                variable = Scripts(variable.base, above=order)
            return Fraction(row(Scripts(d, above=order), *rest), row(under, variable))
    return fraction


def limit() -> Atom:
    """The operator lim, as yet with no bounds."""
    return Atom("limit", "lim", "\\lim")


def range_(low: Node, high: Node) -> Scripts:
    """A lower and an upper bound, held as the scripts of a hole until they find their operator."""
    return Scripts(HOLE, lone(low), unbracketed(high))


def ranged_by(variable: Node, low: Node, high: Node) -> Scripts:
    """Bounds that name their variable: «по эн от одного до пяти» has n = 1 below and 5 above."""
    return range_(row(variable, EQUALS, *items_of(low)), high)


def only_below(variable: Node) -> Scripts:
    """Bounds with a lower part alone: «сумма по и»."""
    return Scripts(HOLE, variable)


def approach(variable: Node, goal: Node) -> Scripts:
    """The bound of a limit: «икс стремится к нулю» is x → 0."""
    return only_below(row(variable, Atom("relation", "→", "\\to"), *items_of(goal)))


def from_left(goal: Node) -> Row:
    """The goal of a limit from the left: a − 0."""
    return row(*items_of(goal), Atom("sign", "−", "-"), number("0"))


def from_right(goal: Node) -> Row:
    """The goal of a limit from the right: a + 0."""
    return row(*items_of(goal), Atom("sign", "+", "+"), number("0"))


def multiple(bound: Row, letter: Node) -> Row:
    """Append π to the number in a bound, as in «до двух пи»; any other letter is refused."""
    require(sign_of(letter) == "π")
    return added(bound, letter)


def bounded(operator: Node, bounds: Scripts) -> Scripts:
    """A sum, an integral or a limit with its bounds attached."""
    return replace(bounds, base=operator)


def region(integral: Node, name: Node) -> Scripts:
    """An integral with its region's letter below it, as a capital: «интеграл по области дэ»."""
    return Scripts(integral, capitalized(name))


def bounds_alone(line: Row) -> Row:
    """The row that ends in an operator with no body; it gets a hole unless it has bounds.

    With its bounds, an operator is worth writing alone.
    """
    return line if isinstance(line.items[-1], Scripts) else added(line, HOLE)


def unbounded(line: Row) -> Row:
    """The row unchanged, but refused unless a sum, integral or limit in it has no bounds yet."""
    _last_unbounded(line)
    return line


def late_bounds(line: Row, bounds: Scripts) -> Costly:
    """Attach bounds that are said after the body to the last operator that has none.

    For example: «сумма один на эн, от эн равного одному до бесконечности».
    """
    place = _last_unbounded(line)
    operator = line.items[place]
    is_approach = any(atom.sign == "→" for atom in atoms(bounds))
    require(is_approach == (operator.kind == "limit"))
    require(bounds.above or is_approach or operator.kind == "sum")
    items = (*line.items[:place], bounded(operator, bounds), *line.items[place + 1 :])
    return Costly(Row(items), -1.0)


def integrating(line: Row) -> Row:
    """The row unchanged, but refused unless it has an integral since its last relation."""
    _last_integral(line)
    return line


def differential(line: Row, variable: Node) -> Costly:
    """Append d and a variable, ending the integrand, which gets brackets if it is a sum."""
    first = _last_integral(line) + 1
    integrand: tuple[Node, ...] = line.items[first:]
    if signs_in(Row(integrand)) and THIN_SPACE not in integrand:
        integrand = (Fenced("()", Row(integrand)),)
    return Costly(Row((*line.items[:first], *integrand, THIN_SPACE, _D, variable)), -1.5)


def _last_integral(line: Row) -> int:
    for place in reversed(range(len(line.items))):
        if (kind := line.items[place].kind) == "integral":
            return place
        require(kind != "relation")
    raise _nothing_takes_it()


def _last_unbounded(line: Row) -> int:
    for place in reversed(range(len(line.items))):
        if isinstance(item := line.items[place], Atom) and item.kind in BOUNDED:
            return place
    raise _nothing_takes_it()


def _nothing_takes_it() -> RefusalError:
    return RefusalError(noted("nothing before it takes that word"))


def _with_order(variable: Node, order: Node) -> Node:
    return Scripts(variable, above=order.above) if isinstance(order, Scripts) else variable


def _is_call(node: Node) -> bool:
    items = items_of(node)
    return len(items) == 2 and is_letter(items[0]) and isinstance(items[1], Fenced)


def _as_derived(body: Node) -> float:
    """A bonus, as a negative cost, for a sum that a derivative is likely to take whole.

    «производная от икс в кубе плюс икс» is of the sum; «производная у плюс вэ» is not.
    """
    first = items_of(body)[0]
    is_name = (isinstance(first, Atom) and is_letter(first)) or _is_call(first)
    is_nested = any(isinstance(item, Scripts) and item.primes for item in items_of(body))
    return -2.0 * (bool(signs_in(body)) and not is_name and not is_nested)
