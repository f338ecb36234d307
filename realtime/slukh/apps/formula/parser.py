"""From symbols to a tree. docs/dictation.md gives the rules of scope.

The whole formula is parsed anew after each word, so it depends on the words alone and never on the
pauses between them. Whatever is still open at the end closes itself.
"""

from collections.abc import Sequence
from dataclasses import replace

from slukh.apps.formula.language import Symbol, Token
from slukh.apps.formula.numbers import Cases, number, read_number
from slukh.apps.formula.reading import END, Reader, RefusalError
from slukh.apps.formula.tree import (
    BOUNDED,
    CURSOR,
    HOLE,
    INFIX,
    THIN_SPACE,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    flatten,
    kind_of,
    row,
    unbracketed,
)

_BRACKETS = {"round": "()", "square": "[]", "curly": "{}", "modulus": "||"}
_DERIVATIVES = ("derivative", "second_derivative", "partial_derivative")
_BETWEEN = {"comma": Atom("comma", ",", ","), "tends": Atom("relation", "→", "\\to")}
_DIVIDING = ("divide", "part", "by_d")
_RAISING = ("power", "exponent", "open_power")
_LOWERING = ("index", "subscript", "open_index", "base")
_D, _PARTIAL = Atom("letter", "d", "d"), Atom("letter", "∂", "\\partial")
_LIMIT = Atom("limit", "lim", "\\lim")

AFTER_OPERAND = frozenset(
    {"operator", "relation", "postfix", "prime", "double_prime", "point", "until", "denominator"}
    | {f"close_{name}" for name in (*_BRACKETS, "root", "power", "index", "fraction", "group")}
    | {*_BETWEEN, *_DIVIDING, *_RAISING, *_LOWERING}
)
"""The kinds that can only follow an operand, or a function's name."""
ENDS_OPERAND = frozenset(
    {"letter", "numeral", "constant", "postfix", "prime", "double_prime", "exponent", "subscript"}
    | {"part", "capital", "small", "function", *(k for k in AFTER_OPERAND if "close_" in k)}
)
"""The kinds that those may follow."""


def parse(tokens: Sequence[Token], cases: Cases) -> Row:
    """Raise `RefusalError` if a symbol cannot stand where it does."""
    return _Parser(Reader(tokens), cases).row()


class _Parser:
    def __init__(self, reader: Reader, cases: Cases) -> None:
        self._reader = reader
        self._cases = cases
        self._integrals = 0

    def row(self) -> Row:
        reader = self._reader
        items: list[Node] = []
        while not reader.ends_block():
            if reader.kind in {*INFIX, *_BETWEEN}:
                items.append(self._infix(items))
            elif reader.kind in _DIVIDING and _ends_in_operand(items):
                first = _term_start(items)
                items[first:] = [self._divided(Row(tuple(items[first:])))]
            elif reader.kind in BOUNDED:
                items += self._bounded()
            else:
                items += [THIN_SPACE] * (self._is_differential() and _ends_in_operand(items))
                items.append(self._factor())
        if reader.kind != END and not _ends_in_operand(items):
            raise RefusalError("an operand is missing before it")
        if reader.kind == END and ((gap := reader.gap()) is CURSOR or not items):
            items.append(gap)
        return Row(tuple(items))

    def _infix(self, items: list[Node]) -> Atom:
        token = self._reader.take()
        atom = _BETWEEN.get(token.kind) or _atom(token.symbol)
        if not _ends_in_operand(items):
            before = kind_of(items[-1]) if items else ""
            is_binary = before in {"sign", "operator"} and _ends_in_operand(items[:-1])
            may_be_signed = before not in {"sign", "operator"} or (is_binary and atom.latex == "-")
            if token.kind != "sign" or not may_be_signed:
                raise RefusalError("an operand is missing before it")
        return atom

    def _is_differential(self) -> bool:
        reader = self._reader
        is_d = reader.kind == "letter" and reader.token.symbol.sign == _D.sign
        return self._integrals > 0 and is_d and reader.kind_after(1) in {"letter", END}

    def _divided(self, numerator: Node) -> Fraction:
        token = self._reader.take()
        if token.kind == "part":
            return Fraction(unbracketed(numerator), number(token.symbol.sign))
        if token.kind == "by_d":
            return Fraction(numerator, row(_D, self._operand()))
        return Fraction(unbracketed(numerator), unbracketed(self._operand()))

    def _operand(self, *, bare: bool = False) -> Node:
        """A sign, if any, and one factor. A bare one leaves powers and indices to its owner."""
        with self._reader.inside():
            sign = self._reader.accept("sign")
            body = self._primary() if bare else self._factor()
        return row(_atom(sign.symbol), body) if sign else body

    def _factor(self) -> Node:
        reader, node = self._reader, self._scripts(self._primary())
        while True:
            if token := reader.accept("postfix"):
                with reader.inside():
                    node = self._scripts(Row((*flatten(node), _atom(token.symbol))))
            elif kind_of(node) == "letter" and reader.accept("of"):
                node = self._scripts(row(node, self._arguments()))
            else:
                return node

    def _scripts(self, base: Node) -> Node:
        reader, node = self._reader, Scripts(base)
        while True:
            takes_index = reader.kind != "base" or kind_of(base) == "function"
            if reader.kind in _RAISING:
                if node.above:
                    raise RefusalError("there is a power already; put that in brackets first")
                node = replace(node, above=self._script(reader.take()))
            elif reader.kind in _LOWERING and kind_of(base) != "number" and takes_index:
                if node.below:
                    raise RefusalError("there is an index already")
                node = replace(node, below=self._script(reader.take()))
            elif token := reader.accept("prime", "double_prime"):
                node = replace(node, primes=node.primes + (1 if token.kind == "prime" else 2))
            elif node == Scripts(base):
                return base
            else:
                return replace(node, base=Fenced("()", base)) if _is_compound(base) else node

    def _script(self, token: Token) -> Node:
        if token.kind in {"exponent", "subscript"}:
            return Atom("number", token.symbol.sign, token.symbol.latex)
        # «в степени, начало степени» opens one power, not two.
        token = self._reader.accept(f"open_{token.kind}") or token
        if token.kind.startswith("open_"):
            return self._block(token.kind)
        return unbracketed(self._operand(bare=token.kind != "power"))

    def _arguments(self) -> Node:
        """«эф от икс запятая игрек»."""
        reader, items = self._reader, [self._operand()]
        while reader.kind == "comma" and reader.kind_after(1) in {"letter", "numeral", END}:
            items += [_BETWEEN[reader.take().kind], self._operand()]
        return Fenced("()", unbracketed(Row(tuple(items))))

    def _primary(self, *, is_bound: bool = False) -> Node:
        reader = self._reader
        match reader.kind:
            case "":
                return reader.gap()
            case "numeral":
                return read_number(reader, self._cases if is_bound else {})
            case "letter" | "capital" | "small":
                return self._letter()
            case "constant":
                return _atom(reader.take().symbol)
            case "function":
                return self._function()
            case "root" | "radical" | "root_of_degree":
                return self._root()
            case "modulus":
                reader.take()
                reader.accept("of")
                return Fenced("||", unbracketed(self._operand()))
            case kind if kind in _DERIVATIVES:
                return self._derivative()
            case kind if kind.startswith("open_") and kind not in AFTER_OPERAND:
                return self._opened(reader.take().kind)
        raise RefusalError(_why_not(reader.kind, ends_block=reader.ends_block()))

    def _letter(self) -> Node:
        reader = self._reader
        case = reader.accept("capital", "small")
        if reader.kind == END:
            return reader.gap()
        if reader.kind != "letter":
            raise RefusalError("a letter must come here")
        letter = reader.take().symbol
        case = case or reader.accept("capital", "small")
        if case and case.kind == "capital":
            return Atom("letter", letter.sign.upper(), letter.capital)
        return _atom(letter)

    def _function(self) -> Node:
        reader, name = self._reader, _atom(self._reader.take().symbol)
        head = self._scripts(name)
        items = [self._arguments() if reader.accept("of") else self._operand()]
        # «синус два икс»
        if (
            kind_of(items[0]) == "number"
            and reader.kind == "letter"
            and not self._is_differential()
        ):
            items.append(self._operand())
        if reader.kind == "base" and not getattr(head, "below", None):
            scripted = head if isinstance(head, Scripts) else Scripts(head)
            head = replace(scripted, below=self._script(reader.take()))
        return row(head, *items)

    def _root(self) -> Root:
        token = self._reader.take()
        degree: Node | None = None
        if token.kind == "radical":
            degree = Atom("number", token.symbol.sign, token.symbol.latex)
        elif token.kind == "root_of_degree":
            degree = unbracketed(self._operand(bare=True))
        self._reader.accept("of")
        return Root(unbracketed(self._operand()), degree)

    def _derivative(self) -> Node:
        """With no «по», it is written with a prime."""
        reader, kind = self._reader, self._reader.take().kind
        mark = _PARTIAL if kind == "partial_derivative" else _D
        is_second = kind == "second_derivative"
        reader.accept("of")
        body = row() if reader.kind in {"over", "by_d"} else self._operand()
        if reader.accept("over", "by_d"):
            variable = self._operand(bare=True)
            above, below = (
                Scripts(n, above=number("2")) if is_second else n for n in (mark, variable)
            )
            return Fraction(row(above, body), row(mark, below))
        is_simple = isinstance(body, Atom | Fenced)
        return Scripts(body if is_simple else Fenced("()", body), primes=1 + is_second)

    def _opened(self, opener: str) -> Node:
        reader, name = self._reader, opener.removeprefix("open_")
        if name == "fraction":
            with reader.inside("denominator", "close_fraction", "close_group"):
                numerator = self.row()
            if reader.kind != END and not reader.accept("denominator"):
                raise RefusalError("the fraction has no denominator yet; say «знаменатель»")
            return Fraction(numerator, self._block(opener))
        body = self._block(opener)
        if name == "root":
            return Root(body)
        return Fenced(_BRACKETS[name], body) if name in _BRACKETS else body

    def _block(self, opener: str) -> Row:
        """A relation ends a denominator or a root, as nobody means one to stand there."""
        closers = opener.replace("open_", "close_"), "close_group"
        ends_at = ["relation"] if opener in {"open_fraction", "open_root"} else []
        with self._reader.inside(*closers, *ends_at):
            body = self.row()
        self._reader.accept(*closers)
        return body

    def _bounded(self) -> list[Node]:
        reader, token = self._reader, self._reader.take()
        if token.kind == "limit":
            return [self._limit()]
        self._integrals += token.kind == "integral"
        head, below, above = _atom(token.symbol), list[Node](), None
        if reader.accept("over"):
            below.append(self._operand(bare=True))
        if reader.accept("of"):
            with reader.inside("until"):
                lower = self.row()
            said = [item for item in lower.items if kind_of(item) not in {"sign", "cursor"}]
            if reader.accept("until"):
                above = self._bound()
                reader.accept("of")
            elif len(said) > 1 and not any(kind_of(item) == "relation" for item in said[:2]):
                # With no «до», it is «интеграл от икс дэ икс».
                return [Scripts(head, Row(tuple(below))) if below else head, *lower.items]
            below += [Atom("relation", "=", "="), lower] if below else [lower]
        return [Scripts(head, Row(tuple(below)), above) if below else head]

    def _limit(self) -> Node:
        reader = self._reader
        if not reader.accept("as"):
            reader.accept("of")
            return _LIMIT
        below = [self._operand(bare=True)]
        if reader.kind != END:
            if not reader.accept("tends"):
                raise RefusalError("the limit needs «стремящемся к» here")
            below += [_BETWEEN["tends"], self._bound()]
            reader.accept("of")
        return Scripts(_LIMIT, Row(tuple(below)))

    def _bound(self) -> Node:
        """One operand, but also «двух пи» and «пи пополам»."""
        reader = self._reader
        with reader.inside():
            sign = reader.accept("sign")
            node = self._scripts(self._primary(is_bound=True))
            is_pi = reader.kind == "letter" and reader.token.symbol.sign == "π"
            if kind_of(node) == "number" and is_pi:
                node = row(node, self._letter())
            if reader.kind in {"divide", "part"}:
                node = self._divided(node)
        return row(_atom(sign.symbol), node) if sign else unbracketed(node)


def _atom(symbol: Symbol) -> Atom:
    return Atom(symbol.kind, symbol.sign, symbol.latex)


def _ends_in_operand(items: list[Node]) -> bool:
    return bool(items) and kind_of(items[-1]) not in {*INFIX, *BOUNDED}


def _term_start(items: list[Node]) -> int:
    """Where the last run of factors with nothing between them begins."""
    breaks = (n for n, item in enumerate(items, 1) if kind_of(item) in {*INFIX, *BOUNDED, "space"})
    return max(breaks, default=0)


def _is_compound(node: Node) -> bool:
    """Whether a power of it would seem to belong to its last part alone."""
    leaves = [leaf for leaf in flatten(node) if leaf not in {CURSOR, HOLE}]
    if len(leaves) == 2 and (isinstance(leaves[1], Fenced) or kind_of(leaves[1]) == "postfix"):
        return kind_of(leaves[0]) in INFIX
    return len(leaves) > 1 or any(isinstance(leaf, Fraction | Scripts) for leaf in leaves)


def _why_not(kind: str, *, ends_block: bool) -> str:
    if kind.startswith("close_") and not ends_block:
        return "nothing of that kind is open"
    if kind == "denominator" and not ends_block:
        return "no fraction waits for one; begin with «дробь»"
    if kind in BOUNDED:
        return "it is more than one operand; put it in brackets"
    if kind in {"of", "until", "over", "as", "base", "point"} and not ends_block:
        return "nothing before it takes that word"
    if kind in _LOWERING:
        return "there is no letter for it to belong to"
    return "an operand is missing before it"
