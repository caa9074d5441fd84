"""Immutable terms, and the normal form of sums, products and powers.

The normal form keeps the principal value for all complex values of the symbols, so `sqrt(x**2)`
stays as it is. Rewrites that need real or positive symbols are in `refine`.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import attrgetter

from .interning import interned, living, memoized

Rational = int | Fraction
MAX_BITS = 40_000 // 3  # about 4,000 digits, just inside what Python converts to text
_SMALL_PRIMES = [p for p in range(2, 200) if all(p % d for d in range(2, p))]
_NO_NAMES: frozenset[str] = frozenset()
_by_key = attrgetter("key")
_next_bit = itertools.count()


class _HeadBits(dict[str, int]):
    def __missing__(self, head: str) -> int:
        return self.setdefault(head, 1 << next(_next_bit))


_head_bits = _HeadBits()


@memoized
def _mask(parts: tuple[str | Term, ...]) -> tuple[int, tuple[Term, ...]]:
    """The bits of the operators and constants among the parts, and the other terms."""
    heads = {
        p if isinstance(p, str) else p.key for p in parts if isinstance(p, str) or p.op == "const"
    }
    others = tuple(part for part in parts if not isinstance(part, str) and part.op != "const")
    return sum(_head_bits[head] for head in heads), others


class FormulaError(ValueError):
    """A formula cannot be read or built; the message names the cause."""


class Undefined(FormulaError):
    """The formula has no value, as after a division by zero."""


class Term:
    """A node: `op` is num, sym, const, +, *, ^, or the name of a function or relation.

    `key` spells the whole term, and is its identity and its sort order; for a symbol or a constant
    it is the name. `free` holds the names of its free symbols, `value` the value of a number.
    Ask about its contents with `has` and `count`, and never search the key.
    Equal terms are one object, so comparing and hashing them costs nothing.
    Build terms with the functions of this package, never directly.
    """

    __slots__ = ("__weakref__", "_heads", "args", "free", "key", "op", "value")
    op: str
    args: tuple[Term, ...]
    key: str
    free: frozenset[str]
    value: Rational
    _heads: int  # a bit for each operator, function and constant that occurs in it

    def __new__(
        cls, op: str, args: tuple[Term, ...], key: str, free: frozenset[str], value: Rational = 0
    ) -> Term:
        term = object.__new__(cls)
        term.op, term.args, term.key, term.free, term.value = op, args, key, free, value
        heads = _head_bits[key if op == "const" else op]
        for arg in args:
            heads |= arg._heads
        term._heads = heads
        return interned(term)

    def has(self, *parts: str | Term) -> bool:
        """Whether any of these occurs: an operator or a function, by name, or a subterm.

        For example `term.has("gamma", "beta")`, `term.has("+")` or `term.has(IMAGINARY)`.
        """
        bits, others = _mask(parts)
        if self._heads & bits:
            return True
        return not set(others).isdisjoint(subterms(self)) if others else False

    def nodes(self, *ops: str) -> Sequence[Term]:
        """Each occurrence of these operators or functions, parents first."""
        return _nodes(self, ops) if self._heads & _mask(ops)[0] else ()

    def count(self, *ops: str) -> int:
        """How many times these operators or functions occur."""
        return len(self.nodes(*ops))

    def __reduce__(self) -> tuple[type[Term], tuple[object, ...]]:
        return Term, (self.op, self.args, self.key, self.free, self.value)

    def __repr__(self) -> str:
        from ..notations.sympy_printer import to_text

        return to_text(self)

    def __add__(self, other: Term | Rational) -> Term:
        return add(self, as_term(other))

    def __sub__(self, other: Term | Rational) -> Term:
        return add(self, _times(as_term(other), MINUS_ONE))

    def __rsub__(self, other: Rational) -> Term:
        return add(number(other), -self)

    def __mul__(self, other: Term | Rational) -> Term:
        return mul(self, as_term(other))

    def __truediv__(self, other: Term | Rational) -> Term:
        return mul(self, power(as_term(other), MINUS_ONE))

    def __rtruediv__(self, other: Rational) -> Term:
        return mul(number(other), power(self, MINUS_ONE))

    def __pow__(self, other: Term | Rational) -> Term:
        return power(self, as_term(other))

    def __neg__(self) -> Term:
        return _times(self, MINUS_ONE)

    __radd__ = __add__
    __rmul__ = __mul__


@memoized
def _nodes(whole: Term, ops: tuple[str, ...]) -> tuple[Term, ...]:
    wanted, stack, found = _mask(ops)[0], [whole], []
    while stack:
        if (term := stack.pop())._heads & wanted:
            if term.op in ops:
                found.append(term)
            stack += term.args
    return tuple(found)


def number(value: Rational) -> Term:
    return _number(value) if type(value) is int else _number(value.numerator, value.denominator)


@memoized
def _number(above: int, below: int = 1) -> Term:
    """In lowest terms."""
    if max(above.bit_length(), below.bit_length()) > MAX_BITS:
        raise FormulaError("a number has more than 4,000 digits")
    value = int(above) if below == 1 else Fraction(above, below)
    return Term("num", (), str(value), _NO_NAMES, value)


@memoized
def symbol(name: str) -> Term:
    return Term("sym", (), name, frozenset((name,)))


def _constant(name: str) -> Term:
    return Term("const", (), "%" + name, _NO_NAMES)


def as_term(value: Term | Rational) -> Term:
    return value if isinstance(value, Term) else number(value)


def node(op: str, args: tuple[Term, ...]) -> Term:
    """A node exactly as given; the caller answers for its normal form."""
    key = f"{op}({','.join(map(_by_key, args))})"
    if (known := living.get(key)) is not None and (term := known()) is not None:
        return term
    free = _NO_NAMES
    for arg in args:
        if not arg.free <= free:
            free = arg.free if free <= arg.free else free | arg.free
    return Term(op, args, key, free)


ZERO, ONE, TWO, MINUS_ONE, HALF = map(number, (0, 1, 2, -1, Fraction(1, 2)))
CONSTANTS = {
    name: _constant(name)
    for name in ("pi", "E", "I", "oo", "EulerGamma", "Catalan", "True", "False", "Integers")
}
PI, E, IMAGINARY, INFINITY, EULER_GAMMA, CATALAN, TRUE, FALSE, INTEGERS = CONSTANTS.values()
MINUS_INFINITY = node("*", (MINUS_ONE, INFINITY))


def is_integer(term: Term) -> bool:
    return term.op == "num" and type(term.value) is int


def is_infinite(term: Term) -> bool:
    return term is INFINITY or term is MINUS_INFINITY


def addends(term: Term) -> tuple[Term, ...]:
    return term.args if term.op == "+" else (term,)


def factors(term: Term) -> tuple[Term, ...]:
    return term.args if term.op == "*" else (term,)


def base_and_exponent(term: Term) -> tuple[Term, Term]:
    return (term.args[0], term.args[1]) if term.op == "^" else (term, ONE)


@memoized
def split_number(term: Term) -> tuple[Rational, Term]:
    """The rational coefficient and the rest."""
    if term.op == "num":
        return term.value, ONE
    if term.op == "*" and term.args[0].op == "num":
        rest = term.args[1:]
        return term.args[0].value, rest[0] if len(rest) == 1 else node("*", rest)
    return 1, term


@memoized
def split_factors(term: Term, name: str) -> tuple[Term, Term]:
    """The product of the factors free of the symbol `name`, and the product of the others."""
    return _split(term, name, "*", ONE)


@memoized
def split_addends(term: Term, name: str) -> tuple[Term, Term]:
    """The sum of the addends free of the symbol `name`, and the sum of the others."""
    return _split(term, name, "+", ZERO)


def _split(term: Term, name: str, op: str, unit: Term) -> tuple[Term, Term]:
    if name not in term.free:
        return term, unit
    fixed: list[Term] = []
    moving: list[Term] = []
    for arg in term.args if term.op == op else ():
        (moving if name in arg.free else fixed).append(arg)
    if not fixed:
        return unit, term
    constant = fixed[0] if len(fixed) == 1 else mul(*fixed) if op == "*" else node(op, (*fixed,))
    return constant, moving[0] if len(moving) == 1 else node(op, tuple(moving))


@memoized
def subterms(term: Term) -> Sequence[Term]:
    """Every node, parents first."""
    stack, found = [term], []
    while stack:
        found.append(term := stack.pop())
        stack += term.args
    return tuple(found)


def has_power(term: Term, base: Term) -> bool:
    """Whether a power of that base occurs; `has_power(term, E)` asks for an exponential."""
    return any(part.args[0] is base for part in term.nodes("^"))


@memoized
def count_roots(term: Term) -> int:
    """How many powers have a fraction as their exponent."""
    return sum(part.args[1].value.denominator > 1 for part in term.nodes("^"))


@memoized
def is_arithmetic_only(term: Term) -> bool:
    """Whether it has nothing but sums, products and whole powers of symbols and numbers."""
    if term.op == "^":
        return is_integer(term.args[1]) and is_arithmetic_only(term.args[0])
    return all(map(is_arithmetic_only, term.args)) if term.op in ("+", "*") else not term.args


@memoized
def size(term: Term) -> int:
    """The number of nodes."""
    return 1 + sum(map(size, term.args))


@memoized
def looks_negative(term: Term) -> bool:
    """True of exactly one of `term` and `-term`, unless it is zero."""
    if term.op == "+":
        signs = [looks_negative(arg) for arg in term.args]
        return signs[-1] if 2 * sum(signs) == len(signs) else 2 * sum(signs) > len(signs)
    return (term.args[0] if term.op == "*" else term).value < 0


def scaled(term: Term, factor: Rational) -> Term:
    return _times(term, number(factor))


@memoized
def _times(term: Term, factor: Term) -> Term:
    """By a number. As a term it is quicker to look up than a Fraction."""
    if factor is ONE:
        return term
    if term.op == "num" or factor is ZERO:
        (a, b), (c, d) = factor.value.as_integer_ratio(), term.value.as_integer_ratio()
        common = math.gcd(a * c, b * d)  # quicker than multiplying Fractions
        return _number(a * c // common, b * d // common)
    if term.op == "+":
        return node("+", tuple([_times(arg, factor) for arg in term.args]))
    rest = factors(term)
    if rest[0].op == "num":
        factor, rest = _times(rest[0], factor), rest[1:]
    if factor is not ONE:
        return node("*", (factor, *rest))
    return rest[0] if len(rest) == 1 else node("*", rest)


@memoized
def add(*terms: Term) -> Term:
    """The number comes first, then the addends by the key of their non-numeric part."""
    total: Rational = 0
    groups: dict[str, Term] = {}
    for term in terms:
        for part in term.args if term.op == "+" else (term,):
            if part.op == "num":
                total = total + part.value if total else part.value
                continue
            coefficient, rest = split_number(part)
            if (seen := groups.pop(rest.key, None)) is None:
                groups[rest.key] = part
            elif coefficient := coefficient + split_number(seen)[0]:
                groups[rest.key] = scaled(rest, coefficient)
    parts = list(map(groups.__getitem__, sorted(groups)))
    if total or not parts:
        parts.insert(0, number(total))
    return parts[0] if len(parts) == 1 else node("+", tuple(parts))


@memoized
def _group(factor: Term) -> Term | str:
    """Powers multiply by their base, but roots of positive numbers by their exponent."""
    base, exponent = factor.args
    return exponent.key if base.op == exponent.op == "num" and base.value > 0 else base


@memoized
def mul(*terms: Term) -> Term:
    """The number comes first. A number times one sum is multiplied out."""
    coefficient = ONE
    groups: dict[Term | str, Term] = {}
    pending = list(terms)
    while pending:
        part = pending.pop()
        if (op := part.op) == "num":
            coefficient = part if coefficient is ONE else _times(coefficient, part)
        elif op == "*":
            pending += part.args
        elif (group := _group(part) if op == "^" else part) not in groups:
            groups[group] = part
        else:
            (base, exponent), (other, more) = map(base_and_exponent, (part, groups.pop(group)))
            is_surd = isinstance(group, str)
            pending.append(power(base * other, exponent) if is_surd else base ** (exponent + more))
    if not groups or coefficient is ZERO:
        return coefficient
    parts = sorted(groups.values(), key=_by_key)
    if len(parts) == 1:
        return _times(parts[0], coefficient)
    return node("*", tuple(parts) if coefficient is ONE else (coefficient, *parts))


@memoized
def power(base: Term, exponent: Term) -> Term:
    if exponent.op == "num":
        if exponent is ONE:
            return base
        if exponent is ZERO:
            return ONE
        if base.op == "num":
            return _rational_power(base.value, exponent.value)
        if type(exponent.value) is int:
            if base.op == "*":
                return mul(*[power(arg, exponent) for arg in base.args])
            if base.op == "^":
                return power(base.args[0], scaled(base.args[1], exponent.value))
            if base.key == IMAGINARY.key:
                return (ONE, IMAGINARY, MINUS_ONE, -IMAGINARY)[exponent.value % 4]
        elif base.op == "*" and abs((split := split_number(base))[0]) != 1:
            rest = split[1] if split[0] > 0 else -split[1]
            return mul(_rational_power(abs(split[0]), exponent.value), power(rest, exponent))
    elif base.key == "1":
        return ONE
    elif base is E and exponent.has("log", IMAGINARY):
        return _exponential(exponent)
    if base.op == "^" and base.args[1].op == "num":
        inner, first = base.args
        if -1 < first.value < 1 or inner.value > 0 or inner.key in (PI.key, E.key):
            return power(inner, scaled(exponent, first.value))
    return node("^", (base, exponent))


def _exponential(exponent: Term) -> Term:
    """exp(c*log(u)) is u**c, and whole quarter turns are powers of I."""
    kept: list[Term] = []
    taken: list[Term] = []
    for part in addends(exponent):
        coefficient, rest = split_number(part)
        if rest.op == "log":
            taken.append(power(rest.args[0], number(coefficient)))
        elif rest.op == "*" and rest.args == (IMAGINARY, PI) and (2 * coefficient).denominator == 1:
            taken.append(power(IMAGINARY, number(2 * coefficient)))
        else:
            kept.append(part)
    return mul(*taken, power(E, add(*kept))) if taken else node("^", (E, exponent))


def _rational_power(base: Rational, exponent: Rational) -> Term:
    if base == 0:
        if exponent < 0:
            raise Undefined("division by zero")
        return ZERO
    bits = max(abs(base.numerator), base.denominator).bit_length() - 1
    if bits * abs(exponent) > MAX_BITS:
        raise FormulaError("a number has more than 4,000 digits")
    if exponent.denominator == 1:
        return number(Fraction(base) ** int(exponent))
    if base < 0:
        whole, part = divmod(exponent, 1)
        turn = IMAGINARY if part.denominator == 2 else node("^", (MINUS_ONE, number(part)))
        return mul(number(-1 if whole % 2 else 1), turn, _rational_power(-base, exponent))
    coefficient = Fraction(1)
    surds: dict[Rational, int] = {}
    for whole_number, sign in ((base.numerator, 1), (base.denominator, -1)):
        for prime, count in _rough_factors(whole_number, exponent.denominator):
            whole, part = divmod(sign * count * exponent, 1)
            coefficient *= Fraction(prime) ** whole
            if part:
                surds[part] = surds.get(part, 1) * prime
    roots = [node("^", (number(radicand), number(part))) for part, radicand in surds.items()]
    return mul(number(coefficient), *roots)


def _rough_factors(whole: int, degree: int) -> Iterator[tuple[int, int]]:
    """Small primes with their counts, then the rest: as a `degree`-th power if it is one."""
    for prime in _SMALL_PRIMES:
        if whole == 1:
            return
        count = 0
        while whole % prime == 0:
            whole, count = whole // prime, count + 1
        if count:
            yield prime, count
    if whole > 1:
        root = round(whole ** (1 / degree)) if whole < 2**100 else 1
        yield (root, degree) if root**degree == whole else (whole, 1)


def sqrt(term: Term) -> Term:
    return power(term, HALF)


def exp(term: Term) -> Term:
    return power(E, term)
