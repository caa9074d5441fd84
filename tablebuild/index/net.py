"""A discrimination net: tests a query against all the entries of its shape at once.

Keys pass over numbers. The net holds the numbers that entries fix, as marks: the exponent 2 of a
sine, the 3 and the 1 in `1 - 3*x`, the order 0 of a Bessel function, a limit. An entry can match
only a query that has each of its marks, or a parameter in that place. Entries with the same marks
share a path.

Where a shape has too many entries to read, the database does the same test on marks hashed to
bits. Those bits are stored, so giving an entry new marks, or renaming one, needs a migration.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...formula import Term
from ...formula.core.integral import Integral
from ...formula.core.interning import memoized
from ...formula.core.terms import ZERO, base_and_exponent, factors
from ...formula.core.views import as_product, as_sum
from ...formula.functions.table import SAME_AS
from .keys import as_asked, hashed, may_vanish, shape_key

# As JSON: the entries whose marks end here, then [mark, wildcard, node] for each branch.
Net = list[Any]
Mark = tuple[str, str]  # a place, and the key of the number there
ANY = "?"
BITS = 63


def _place(base: Term, is_nested: bool) -> str:
    """Of an exponent. A sum may lose all but one addend, so within one any base will do."""
    if is_nested or base.op in ("+", "*", "^"):
        return "^"
    return SAME_AS.get(base.op, base.op) + "^"


def _weight(weight: Term) -> Iterator[Mark]:
    if weight.op == "num" and abs(weight.value) != 1:
        yield "*", weight.key.lstrip("-")


def _zeros(weight: Term) -> set[Term]:
    """The factors whose vanishing would make it 0."""
    powers = map(base_and_exponent, factors(weight))
    return {base for base, exponent in powers if base.free and not exponent.value < 0}


def _lasting(parts: Sequence[tuple[Term, Term]]) -> list[tuple[Term, Term]]:
    """Those of a sum's (weight, part) pairs that cannot vanish unless all do."""
    zeros = [_zeros(weight) for weight, _ in parts]
    shared = set.intersection(*zeros) if zeros else set()
    return [pair for pair, own in zip(parts, zeros, strict=True) if own <= shared]


def _fixed(term: Term, var: str, is_whole: bool, is_nested: bool = True) -> Iterator[Mark]:
    """Unless `is_whole`, only the marks of the parts that no value of a parameter removes."""
    if var not in term.free:
        return
    if term.op == "+":
        constant, parts = as_sum(term, var)
        if constant.op == "num" and constant is not ZERO:
            yield "+", constant.key.lstrip("-")  # matching may negate a sum
        for weight, part in parts if is_whole else _lasting(parts):
            yield from _weight(weight)
            yield from _fixed(part, var, is_whole)
        return
    weight, powers = as_product(term, var)
    yield from _weight(weight) if is_nested else ()
    for base, exponent in powers:
        if not is_whole and may_vanish(base, exponent, var):
            continue
        if exponent.op == "num" and not (exponent.key == "1" and (is_nested or base.op == "+")):
            yield _place(base, is_nested), exponent.key
        yield from _fixed(exponent, var, is_whole)
        if base.op in ("+", "*", "^"):
            yield from _fixed(base, var, is_whole)
        elif var in base.free:
            for k, arg in enumerate(base.args):
                if arg.op == "num":
                    yield f"{SAME_AS.get(base.op, base.op)} {k}", arg.key
                elif arg.op != "Tuple":
                    yield from _fixed(arg, var, is_whole)


def _shown(place: str, value: Term) -> str:
    return f"{place}={ANY if value.free else value.key}"


@memoized
def _within(term: Term, var: str) -> frozenset[str]:
    """The marks that a query's term offers at every depth."""
    if var not in term.free:
        return frozenset()
    op, args = term.op, term.args
    if op in ("+", "*"):
        constant, parts = as_sum(term, var)
        own = [_shown("+", constant), _shown("*", as_product(term, var)[0])]
        own += [_shown("*", weight) for weight, _ in parts]
        own += [mark.replace("=-", "=") for mark in own if "=-" in mark]
    elif op == "^":
        own = [_shown("^", args[1])]
    else:
        name = SAME_AS.get(op, op)
        own = [_shown(f"{name} {k}", arg) for k, arg in enumerate(args) if var not in arg.free]
    return frozenset(own).union(*[_within(arg, var) for arg in args if arg.args])


def _outermost(term: Term, var: str) -> Iterator[str]:
    """The marks of its factors. Matching takes 2*x - s*x, and the a*x in sqrt(a*x), as products."""
    if term.op == "+":
        constant, parts = as_sum(term, var)
        if constant is ZERO and len(parts) == 1:
            yield from _outermost(parts[0][1], var)
    for base, exponent in as_product(term, var)[1]:
        yield _shown(_place(base, False), exponent)
        if base.op in ("+", "*", "^") and base is not term:
            for mark in _outermost(base, var):
                yield _shown(mark.partition("=")[0], exponent)


def _offered(integral: Integral) -> frozenset[str]:
    integrand, var, limits = integral
    own = ["^=1", *_outermost(integrand, var)]
    if limits:
        own += _shown("lower", limits[0]), _shown("upper", limits[1])
    return _within(integrand, var).union(own)


@memoized
def _all_fixed(integral: Integral, is_whole: bool) -> set[Mark]:
    """Remembered, since an entry has up to 256 shapes and only these two sets of marks."""
    ends = zip(("lower", "upper"), integral.limits or (), strict=False)
    fixed = {(place, end.key) for place, end in ends if end.op == "num"}
    return fixed.union(_fixed(integral.integrand, integral.var, is_whole, is_nested=False))


def _marks(integral: Integral, shape: int) -> set[Mark]:
    """Those that a query of that shape must have. In the entry's own shape, no part is lost."""
    return _all_fixed(integral, shape == shape_key(integral))


def _bits(marks: Iterable[str]) -> int:
    return sum({1 << hashed(mark) % BITS for mark in marks})


def entry_bits(integral: Integral, shape: int) -> int:
    """Its marks, whether it is matched as it is written or as a query would put it."""
    asked = integral.with_integrand(as_asked(integral.integrand))
    marks = _marks(integral, shape) & _marks(asked, shape)
    return _bits(f"{place}={key}" for place, key in marks)


def query_bits(integral: Integral) -> int:
    """Without wildcards, so entries that are only special cases of the query are passed over."""
    return _bits(_offered(integral))


def net_of(integrals: Sequence[Integral], shape: int) -> Net:
    """Of one shape's entries. The commonest marks come first, so that paths are shared."""
    every = [_marks(integral, shape) for integral in integrals]
    counts = Counter(mark for marks in every for mark in marks)
    root: Net = [[]]
    for index, marks in enumerate(every):
        node = root
        for place, key in sorted(marks, key=lambda mark: (-counts[mark], mark)):
            label = f"{place}={key}"
            if not (branch := next((b for b in node[1:] if b[0] == label), None)):
                node.append(branch := [label, f"{place}={ANY}", [[]]])
            node = branch[2]
        node[0].append(index)
    return root


def passing(net: Net, integral: Integral) -> list[int]:
    """The places, in order, of those of the net's integrals that the query may match."""
    if len(net) == 1:
        return net[0]
    offered, found, nodes = _offered(integral), list[int](), [net]
    for node in nodes:
        found += node[0]
        for mark, wildcard, below in node[1:]:
            if mark in offered or wildcard in offered:
                nodes.append(below)
    return sorted(found)
