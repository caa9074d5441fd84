"""The grammar of operators that all the infix notations share. Nothing is evaluated as code."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from fractions import Fraction

from ..core import conditions
from ..core.derivative import derivative
from ..core.names import is_letter, spelled_name
from ..core.terms import (
    IMAGINARY,
    INFINITY,
    INTEGERS,
    MINUS_ONE,
    PI,
    E,
    Term,
    add,
    is_integer,
    mul,
    number,
    power,
    symbol,
)
from .call_checks import CONDITION_NAMES, is_value, listed
from .naming import Naming
from .setting import Setting
from .tokens import OPENERS, Token, nested

COMPARISONS = {
    "<": "<", "<=": "<=", ">": ">", ">=": ">=", "=": "Eq", "==": "Eq", "!=": "Ne", "#": "Ne",
}  # fmt: skip
KEYWORDS = frozenset(
    "and or not in is from to of for if where with assuming then else elseif integer".split()
)
SIGNS = {"π": PI, "∞": INFINITY, "oo": INFINITY, "ⅇ": E, "ⅈ": IMAGINARY}  # alike in every notation
_ROOTS = {"√": 2, "∛": 3, "∜": 4}
_SETS = {
    **dict.fromkeys(("Z", "ℤ", "Integers", "integer"), INTEGERS),
    **dict.fromkeys(("R", "ℝ", "Reals", "real"), symbol("Reals")),
    **dict.fromkeys(("N", "ℕ", "Naturals", "PositiveIntegers"), symbol("Naturals")),
    **dict.fromkeys(("N0", "N_0", "Naturals0", "NonNegativeIntegers"), symbol("Naturals0")),
    **dict.fromkeys(("C", "ℂ", "Complexes", "complex"), symbol("Complexes")),
}
_JOINTS = ("&", "|", "and", "or", "&&", "||", "∧", "∨")
_MEMBERSHIP = ("in", "is", "∈", "∉", "integer")
_LOGIC = frozenset({*COMPARISONS, *_MEMBERSHIP, *CONDITION_NAMES})


MAX_DERIVATIVE = 8
_JUMPS = ("Heaviside", "sign", "floor", "ceiling", "Piecewise")


def _may_be_floor(term: Term) -> bool:
    return term.op != "+" and is_value(term)


class Grammar(Naming):
    """Recursive descent over the tokens. A notation adds its pattern of tokens and its names."""

    def __init__(self, text: str, setting: Setting = Setting()) -> None:  # noqa: B008
        super().__init__(text, setting)
        self.assumed: list[Term] = []  # conditions that came with an integral
        self.claim: Term | None = None
        self.real_roots = False  # whether odd roots of negative numbers are meant to be real
        self.principal_value = self.names_variable = self.has_one_sided_limit = False
        self.in_bars = self.in_list = False
        self.nesting = 0  # of brackets

    def named(self, token: Token) -> Term:
        """The meaning of a token that is no number or common sign, with any arguments."""
        raise NotImplementedError

    @contextmanager
    def listing(self, is_list: bool = True) -> Generator[None]:
        """Reads with commas as separators, never as decimal marks."""
        outer, self.in_list = self.in_list, is_list
        yield
        self.in_list = outer

    def refuse_divided_argument(self, start: Token) -> None:
        """sin x/2 has two readings; sin x/x has one."""
        if self.next.text != "/" or len(self.tokens) < 3 or not self.is_wary:
            return
        kind, name = self.tokens[-2].kind, spelled_name(self.tokens[-2].text)
        is_constant = kind == "name" and is_letter(name) and name != self.variable
        if (kind == "number" or is_constant) and self.tokens[-3].text not in ("^", "**"):
            self.fail("it is unclear where the argument ends", start, self.enclosing(start, 2))

    def differentiated(self, token: Token, variable: str, order: int = 1) -> Term:
        """What follows d/dx: one bracket, or else the whole product."""
        body = self.raised(self.atom()) if self.next.text in OPENERS else self.product()
        return self.derivative(body, variable, order, token)

    def derivative(self, body: Term, variable: str, order: int, token: Token) -> Term:
        if body.has("Integral"):
            self.fail("ask for the integral without its derivative", token)
        if variable not in self.value(body, token).free:
            self.fail(f"what is differentiated must be a formula in {variable}", token)
        for _ in range(order):
            if order > MAX_DERIVATIVE or body.has(*_JUMPS) or len(body.key) > 5000:
                self.fail("write this derivative out", token)
            body = self.built(token, derivative, body, variable)
        return body

    def derivative_call(self, args: list[Term], token: Token) -> Term:
        """diff(f, x), diff(f, x, 2) or D[f, {x, 2}]."""
        by = [part for arg in args[1:] for part in (arg.args if arg.op == "Tuple" else (arg,))]
        name, order = [*by, number(1)][:2] if 0 < len(by) < 3 else (MINUS_ONE, MINUS_ONE)
        if name.op != "sym" or not is_integer(order) or order.value < 0:
            self.fail("a derivative takes a formula, a variable and a whole number", token)
        return self.derivative(args[0], name.key, int(order.value), token)

    def surd(self, base: Term, degree: Term = MINUS_ONE, *, token: Token) -> Term:
        """The real root."""
        if not is_integer(degree) or degree.value < 1:
            self.fail("the degree of a real root must be a positive integer", token)
        if not degree.value % 2:
            return self.applied("root", [base, degree], token)
        size = self.raising(self.applied("Abs", [base], token), 1 / degree, token)
        return self.applied("sign", [base], token) * size

    def formula(self) -> Term:
        """Comparisons joined by & and |."""
        first = self.comparison()
        token = self.tokens[-1]
        if self.in_bars or token.text not in _JOINTS:
            return first
        choices = [[first]]
        while joint := self.take(*_JOINTS):
            if joint.text in ("|", "or", "||", "∨"):
                choices.append([])
            choices[-1].append(self.comparison())
        checked = [[self.truth(part, token) for part in parts] for parts in choices]
        return conditions.any_of(*(conditions.all_of(*parts) for parts in checked))

    def comparison(self) -> Term:
        if self.tokens[-1].text in ("not", "!", "¬"):
            token = self.tokens.pop()
            self.deeper()
            denied = conditions.negation(self.truth(self.comparison(), token))
            self.depth -= 1
            return denied
        left = self.sum()
        if self.tokens[-1].text not in _LOGIC:
            return left
        links: list[Term] = []
        while self.next.text in COMPARISONS:
            token = self.tokens.pop()
            right = self.value(self.sum(), token)
            links.append(
                conditions.relation(COMPARISONS[token.text], self.value(left, token), right)
            )
            left = right
        if links:
            return conditions.all_of(*links)
        return self.membership(left) if self.next.text in _MEMBERSHIP else left

    def membership(self, members: Term) -> Term:
        """n in Z, n is an integer, or n integer."""
        token = self.next if self.next.text == "integer" else self.tokens.pop()
        self.take("an")
        where = self.tokens.pop().text if self.next.text in _SETS else self.unexpected("a set")
        if where == "ℕ" and self.take("_0"):
            where = "N0"
        belongs = self.member_of(members, where, token)
        return conditions.negation(belongs) if token.text == "∉" else belongs

    def member_of(self, members: Term, where: str, token: Token) -> Term:
        each = members.args if members.op == "Tuple" else (members,)
        found = _SETS.get(where, members)
        return conditions.all_of(*(self.applied("Contains", [m, found], token) for m in each))

    def sum(self) -> Term:
        parts = [self.product()]
        while self.tokens[-1].text in ("+", "-"):
            token = self.tokens.pop()
            part = self.value(self.product(), token)
            parts.append(part if token.text == "+" else -part)
            self.value(parts[0], token)
        return add(*parts) if len(parts) > 1 else parts[0]

    def starts_factor(self) -> bool:
        kind, text, _ = self.tokens[-1]
        if kind == "sign":
            return text == "(" or (text == "|" and self.bar_opens())
        return kind not in ("end", "number", "stray") and text not in KEYWORDS

    def bar_opens(self) -> bool:
        """Whether a bar after an operand opens a modulus, as in 2|x|, or means "or"."""
        if self.in_bars:
            return False
        for place, _, token in nested(self.tokens, len(self.tokens) - 2):
            if token.text in _LOGIC:
                return False
            if token.text == "|" and place < len(self.tokens) - 2:
                return self.tokens[-2].text != "|" or not any(t.text in _LOGIC for t in self.tokens)
        return False

    def product(self) -> Term:
        start = self.tokens[-1]
        parts = self.signed()
        while (token := self.tokens[-1]).text in ("*", "/") or self.starts_factor():
            if token.text == "/":
                self.tokens.pop()
                parts += [self.raising(part, MINUS_ONE, token) for part in self.divisor(parts)]
            else:
                self.beside = 0 if self.take("*") else token.column
                parts += self.signed()
        return self.multiplied(parts, start) if len(parts) > 1 else parts[0]

    def multiplied(self, parts: list[Term], token: Token) -> Term:
        for part in parts:
            self.value(part, token)
        return mul(*parts) if len(parts) > 1 else parts[0]

    def divisor(self, dividend: list[Term]) -> list[Term]:
        return self.signed()

    def signed(self) -> list[Term]:
        """A power with its signs, as factors, so that -(a + b)*c keeps its bracket."""
        self.deeper()
        if self.tokens[-1].text not in ("-", "+", "~"):
            parts = [self.raised(self.atom())]
        elif (token := self.tokens.pop()).text == "~":
            parts = [conditions.negation(self.truth(self.signed()[-1], token))]
        else:
            parts = [MINUS_ONE, *self.signed()] if token.text == "-" else self.signed()
        self.depth -= 1
        return parts

    def exponent(self, token: Token) -> Term:
        self.exponents += 1
        parts = self.signed()
        self.exponents -= 1
        return self.multiplied(parts, token)

    def exponent_of(self, base: Term, token: Token) -> Term:
        return self.exponent(token)

    def raising(self, base: Term, exponent: Term, token: Token) -> Term:
        return self.built(token, power, self.value(base, token), exponent)

    def odd_root(self, base: Term, exponent: Term, token: Token) -> Term:
        """As `raising`, where the cube root of -8 is -2."""
        if exponent.value.denominator > 1 and exponent.value.denominator % 2:
            self.real_roots = True
            if base.op == "num" and base.value < 0:
                sign = -1 if exponent.value.numerator % 2 else 1
                return sign * self.built(token, power, -base, exponent)
        return self.built(token, power, self.value(base, token), exponent)

    def raised(self, base: Term) -> Term:
        while self.tokens[-1].text in ("**", "^", "!", "!!"):
            token = self.tokens.pop()
            if token.text[0] != "!":
                return self.raising(base, self.exponent_of(base, token), token)
            base = self.applied("factorial" if token.text == "!" else "factorial2", [base], token)
        return base

    def bracketed(self) -> tuple[list[Term], bool]:
        """The items up to the closing bracket, and whether they are a list."""
        opener = self.tokens.pop().text
        closer, is_list = OPENERS[opener], opener == self.list_opener
        items: list[Term] = []
        in_bars, self.in_bars = self.in_bars, False
        self.nesting += 1
        while self.tokens[-1].text != closer:
            items.append(self.formula())
            if self.tokens[-1].text != closer:
                is_list = bool(self.take(",") or self.unexpected(repr(closer)))
        self.tokens.pop()
        self.in_bars = in_bars
        self.nesting -= 1
        return items, is_list or not items

    def atom(self) -> Term:
        token = self.tokens[-1]
        kind, text, _ = token
        if text in OPENERS:
            items, is_list = self.bracketed()
            if is_list or (text == "[" and _may_be_floor(items[0]) and not self.groups(token)):
                return listed(*items)
            return items[0]
        if text in _ROOTS or text == "|":
            return self.enclosed(self.tokens.pop())
        if kind in ("sign", "stray", "end"):
            self.unexpected("a number, a name or a bracket")
        self.tokens.pop()
        if kind == "number":
            return self.numeral(text, token)
        if kind == "mark":
            return symbol(text)
        if kind == "integral":
            from .differentials import read_integral

            return read_integral(self, token)
        return SIGNS.get(text) or self.named(token)

    def groups(self, opener: Token) -> bool:
        """Whether square brackets around no sum only group; [x] may be a list or a floor."""
        inside = self.text[opener.column : self.next.column - 1]
        return self.next.text in ("^", "**") or (
            self.is_wary and "(" in inside and not self.list_opener
        )

    def enclosed(self, token: Token) -> Term:
        """What follows a bar or a root sign."""
        self.deeper()
        if token.text == "|":
            in_bars, self.in_bars = self.in_bars, True
            term = self.applied("Abs", [self.sum()], token)
            self.in_bars = in_bars
            self.expect("|")
        else:
            term = self.odd_root(
                self.raised(self.atom()), number(Fraction(1, _ROOTS[token.text])), token
            )
        self.depth -= 1
        return term

    def script(self) -> Term:
        """One number, name or bracket, with its sign."""
        token = self.take("-", "+")
        term = self.value(self.atom(), self.next)
        return -term if token and token.text == "-" else term

    def limit(self) -> Term:
        """On an integral sign."""
        return self.script()

    def numeral(self, text: str, token: Token) -> Term:
        if len(text) < 10 and text.isdigit():
            return number(int(text))
        digits, _, scale = text.lower().partition("e")
        if len(digits) > 2000 or len(scale) > 5 or abs(int(scale or 0)) > 2000:
            self.fail("a number has more than 2,000 digits", token)
        return number(int(digits) if text.isdigit() else Fraction(text))
