"""What takes an operand: fractions, roots, functions, and operations by name."""

from dataclasses import replace
from itertools import chain

from slukh.formula.parsing.actions.calculus import leibniz
from slukh.formula.parsing.actions.clauses import mid
from slukh.formula.parsing.actions.products import BY
from slukh.formula.parsing.actions.scripts import INDEX_LETTERS, based, powered
from slukh.formula.parsing.actions.shapes import (
    POINTLESS,
    Costly,
    added,
    as_value,
    is_applied,
    is_letter,
    is_monomial,
    is_one,
    power_of,
    require,
    signs_in,
    unsigned,
)
from slukh.formula.tree import (
    COMMA,
    EQUALS,
    HOLE,
    Accented,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    head_of,
    items_of,
    lone,
    number,
    row,
    sign_of,
    unbracketed,
)
from slukh.runtime.messages import noted

_TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "cot", "sec", "csc", "tg", "ctg"})
_LOGARITHMS = frozenset({"ln", "lg", "log"})
_COORDINATES = ("xy", "xyz", "xt", "uv", "xyt", "xyzt")


def fraction(numerator: Node, denominator: Node) -> Costly:
    """A fraction of two operands whose ends were not said, with a bonus if both are sums.

    Whoever leaves one sum unmarked leaves the other so too.
    """
    both = bool(signs_in(numerator) and signs_in(denominator))
    result = leibniz(Fraction(unbracketed(numerator), unbracketed(denominator)))
    return Costly(result, _as_divisor(denominator) - 2.0 * both)


def fraction_whole(numerator: Node, denominator: Node) -> Costly:
    """A fraction from «дробь … знаменатель …», whose parts keep any brackets that were said."""
    result = leibniz(Fraction(lone(numerator), lone(denominator)))
    return Costly(result, POINTLESS * is_one(denominator))


def over(line: Row, numerator: Node, denominator: Node) -> Costly:
    """Append the fraction for a bare «на», at a cost if another «на» in the row multiplies.

    One speaker means one thing by «на».
    """
    result, cost = fraction(numerator, denominator)
    assert not isinstance(result, tuple)
    return Costly(added(line, result), cost + 0.8 * (BY in line.items))


def part(numerator: Node, denominator: Atom) -> Costly:
    """A term divided by a spoken denominator: «пи пополам», «икс третьих»."""
    return Costly(Fraction(unbracketed(numerator), as_value(denominator)), 0.5)


def inner_fraction(numerator: Node, denominator: Node) -> Costly:
    """A fraction inside another operand; refused if its denominator is a sum."""
    require(not signs_in(denominator))
    return fraction(numerator, denominator)


def spoken_fraction(numerator: Node, denominator: Node) -> Costly:
    """A fraction announced by «дробь» and cut at a division: «дробь а плюс бэ делить на цэ»."""
    is_stacked = any(isinstance(item, Fraction) for item in items_of(numerator))
    result, cost = fraction(numerator, denominator)
    return Costly(result, cost + POINTLESS * is_stacked)


def root(body: Node) -> Costly:
    """The square root of an operand, at a cost if that seems to be cut short or to reach too far.

    A root of a square, or of 1, is only the beginning of a sum.
    """
    factors = [item for item in items_of(body) if item.kind not in {"operator", "by"}]
    is_square = not signs_in(body) and sign_of(power_of(factors[-1]) or HOLE) == "2"
    return Costly(Root(unbracketed(body)), POINTLESS * (is_square or is_one(body)) + _mixed(body))


def root_whole(body: Node) -> Root:
    """The square root of all that follows «начало корня», at no cost."""
    return Root(lone(body))


def root_of(degree: Node, body: Node) -> Costly:
    """The root of a spoken degree: «кубический корень из икс», «корень пятой степени из икс»."""
    degree = as_value(degree) if degree.kind == "radical" else unbracketed(degree)
    return Costly(Root(unbracketed(body), degree), POINTLESS * is_one(body) + _mixed(body))


def prefer_sum(body: Node) -> Costly:
    """The body unchanged, with a bonus if it is a sum: «под корнем» is said of what is long."""
    return Costly(body, -2.0 * bool(signs_in(body)))


def modulus(body: Node) -> Costly:
    """An operand between the bars of an absolute value: «модуль икс» is |x|."""
    return Costly(Fenced("||", unbracketed(body)), _mixed(body) + is_one(body) * POINTLESS)


def modulus_whole(body: Node) -> Fenced:
    """The absolute value of all that follows «начало модуля», at no cost."""
    return Fenced("||", lone(body))


def norm(body: Node) -> Costly:
    """An operand between double bars: «норма икс» is ‖x‖."""
    return Costly(Fenced("‖‖", unbracketed(body)), _mixed(body))


def apply(function: Node, argument: Node) -> Costly:
    """A named function with its argument, adding no brackets: «синус икс» is sin x."""
    return Costly(row(function, lone(argument)), _as_argument(function, argument))


def apply_bracketed(function: Node, arguments: Node) -> Costly:
    """A named function with its arguments in brackets: «синус от икс» is sin(x)."""
    result = row(function, Fenced("()", unbracketed(arguments)))
    return Costly(result, _as_argument(function, arguments))


def late_base(applied: Row, base: Node) -> Costly:
    """A function with a base that is said after its argument: «логарифм икс по основанию два»."""
    head, cost = based(applied.items[0], base)
    assert not isinstance(head, tuple)
    return Costly(row(head, *applied.items[1:]), cost)


def argument(operand: Node) -> Node:
    """The operand, with commas put in if it is a run of coordinates: «эф от икс игрек» has two."""
    items = items_of(operand)
    if "".join(map(sign_of, items)) not in _COORDINATES or not all(map(sign_of, items)):
        return operand
    return Row(tuple(chain(*((COMMA, item) for item in items)))[1:])


def next_argument(arguments: Node, separator: Node, operand: Node) -> Row:
    """Append a separator and one more argument to a list of arguments."""
    return row(*items_of(arguments), separator, *items_of(operand))


def given(events: Node, condition: Node) -> Row:
    """An event with its condition: «а при условии бэ» is A ∣ B."""
    return row(*mid(Row(items_of(events))).items, *items_of(condition))


def probability(events: Node) -> Row:
    """The probability of an event: «вероятность события а» is P(A)."""
    return row(Atom("letter", "P", "P"), Fenced("()", unbracketed(events)))


def half_of(value: Node) -> Fraction:
    """Half of a sum or a product that is named: «половина суммы а и бэ»."""
    return Fraction(value, number("2"))


def half_sum(parts: Row) -> Fraction:
    """The mean of two: «полусумма а и бэ»."""
    return half_of(operation(Atom("operation", "+", "+"), parts))


def proportion(line: Row, first: Node, second: Node, third: Node, fourth: Node) -> Row:
    """Append «а относится к бэ как цэ к дэ», as two equal fractions."""
    return added(line, Fraction(first, lone(second)), EQUALS, Fraction(lone(third), lone(fourth)))


def callable_(line: Row) -> Row:
    """The row unchanged, but refused unless it ends in a letter, which «от» can make a function."""
    require(is_letter(line.items[-1]), noted("nothing before it takes that word"))
    return line


def call(line: Row, arguments: Node) -> Costly:
    """Apply the row's last letter to arguments in brackets: «эф от икс» is f(x)."""
    *before, name = line.items
    called = row(name, Fenced("()", unbracketed(arguments)))
    cost = 0.3 * bool(power_of(name)) + _mixed(arguments)
    return Costly(added(Row(tuple(before)), called), cost)


def call_within(operand: Row, arguments: Node) -> Costly:
    """`call` inside an operand, at a cost if the letter is not the operand's only factor.

    «эф от икс жэ от икс» is a product.
    """
    result, cost = call(operand, arguments)
    return Costly(result, cost + 1.0 * (len(unsigned(operand)) > 1))


def operation(sign: Atom, parts: Row) -> Row:
    """The parts, joined by the sign of an operation named before them: «сумма а и бэ» is a + b."""
    kind = "sign" if sign.sign in "+−" else "operator"
    between = replace(sign, kind=kind)
    first, *others = parts.items
    if isinstance(first, Accented):
        # «произведение векторов а и бэ».
        others = [
            Accented(first.mark, o) if o.kind == "letter" and sign_of(o) else o for o in others
        ]
    return row(first, *chain(*((between, other) for other in others)))


def operation_of_powers(sign: Atom, power: Atom, parts: Row) -> Costly:
    """A named operation on the parts' powers: «разность квадратов а и бэ» is a² − b²."""
    raised = Row(tuple(powered(power, part) for part in parts.items))
    return Costly(operation(sign, raised), 0.9)


def operation_said(sign: Atom, body: Row) -> Row:
    """The body unchanged, but refused unless it has the named sign: «квадрат суммы а плюс бэ»."""
    require(any(sign_of(item) == sign.sign for item in body.items[1:]))
    return body


def choose(total: Node, chosen: Node) -> Costly:
    """A binomial coefficient: «цэ из эн по ка» is C with n below and k above."""
    return Costly(Scripts(Atom("letter", "C", "C"), lone(total), lone(chosen)), -1)


def arrange(total: Node, chosen: Node) -> Costly:
    """A number of arrangements: «а из эн по ка» is A with n below and k above."""
    return Costly(Scripts(Atom("letter", "A", "A"), lone(total), lone(chosen)), -1)


def permute(total: Node) -> Costly:
    """A number of permutations: «пэ из эн» is P with n below."""
    require(lone(total).kind in {"number", "hole"} or sign_of(total) in INDEX_LETTERS)
    return Costly(Scripts(Atom("letter", "P", "P"), lone(total)), -1.7)


def _as_divisor(denominator: Node) -> float:
    return POINTLESS * (is_one(denominator) + 2 * (sign_of(denominator) == "0"))


def _as_argument(function: Node, argument: Node) -> float:
    """The cost of taking `argument` as all that the function applies to.

    A sine takes π/3 whole; and the logarithm of 1 is only the beginning of a sum.
    """
    name, items = sign_of(head_of(function)), unsigned(argument)
    cost = _mixed(argument) + 2.0 * (
        sign_of(items_of(argument)[0]) in {"+", "−"} and bool(power_of(function))
    )
    match items:
        case (Fraction(above, Atom("number") as below),) if name in _TRIGONOMETRIC:
            is_angle = any(sign_of(item) == "π" for item in items_of(above))
            return cost - 2.0 * (is_angle or (below.sign == "2" and is_monomial(above)))
    return cost + POINTLESS * (name in _LOGARITHMS and is_one(argument))


def _mixed(operand: Node) -> float:
    """The cost of an operand that takes in a later function, root or brackets as a factor.

    «синус икс косинус икс» is a product, and so is «корень из двух синус икс».
    """
    if signs_in(operand):
        return 0.0
    later = unsigned(operand)[1:]
    return 1.5 * any(is_applied(i) or isinstance(head_of(i), Root | Fenced) for i in later)
