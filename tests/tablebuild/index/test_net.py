from contextlib import suppress
from random import Random

import pytest
from integrary.formula import Facts, FormulaError, read, substitute
from integrary.formula.core.integral import Integral
from integrary.formula.core.terms import split_factors
from integrary.lookup.matching.patterns import Pattern
from integrary.tablebuild.index.bundled_cache import bundled_store
from integrary.tablebuild.index.keys import as_asked, shape_key
from integrary.tablebuild.index.net import entry_bits, net_of, passing, query_bits

VALUES = [read(text) for text in "0 1 2 -1 1/2 3 q q+1 -q pi".split()]
LISTED = [
    "x**n*sqrt(a + x**2)", "x**2*sqrt(1 + x**2)", "x**2/sqrt(1 + x**2)", "x*sqrt(a + 3*x**2)",
    "x**2*sqrt(a + b*x**3)",
]  # fmt: skip


def integral(text, *limits):
    return Integral(read(text), "x", tuple(map(read, limits)) or None)


def passed(listed, asked):
    return passing(net_of(listed, shape_key(asked)), asked)


@pytest.mark.parametrize(
    ("query", "places"),
    [
        ("x**2*sqrt(1 + x**2)", [0, 1]),
        ("x**2*sqrt(5 + x**2)", [0]),
        ("x*sqrt(2 - 3*x**2)", [0, 3]),
        ("x/(1 + x**2)", []),
        ("x**2*sqrt(c + x**2)", [0, 1]),  # c = 1 would be a proviso
    ],
)
def test_only_entries_whose_numbers_the_query_has_pass(query, places):
    assert passed([integral(text) for text in LISTED], integral(query)) == places


def test_limits_and_orders_are_marks():
    listed = [("besselj(0, x)", "0", "1"), ("besselj(1, x)", "0", "1"), ("besselj(n, x)", "0", "a")]
    listed = [integral(*row) for row in listed]
    assert passed(listed, integral("besselj(1, x)", "0", "1")) == [1, 2]
    assert passed(listed, integral("besselj(1, x)", "0", "2")) == [2]
    assert passed(listed, integral("besselj(1, x)", "1", "2")) == []


def test_an_addend_that_may_vanish_has_marks_only_in_the_whole_shape():
    listed = [integral("sqrt(a*x**3 + b*x + 1)"), integral("sqrt(a*x**3 + a*x + 1)")]
    assert passed(listed, integral("sqrt(x + 1)")) == [0]
    assert passed(listed, integral("sqrt(x**3 + x + 1)")) == [0, 1]
    assert passed(listed, integral("sqrt(x**2 + x + 1)")) == []


def test_the_stored_bits_do_not_change():
    own = integral("sin(3*x)**2/(5 + x**4)", "0", "1")
    assert entry_bits(own, shape_key(own)) == 0x908048002020000


def test_no_entry_is_kept_from_an_instance_that_it_matches():
    rng, matched = Random(0), 0
    with bundled_store() as store:
        for row in store.filed(rng.sample(range(1, store.size() + 1), 500)):
            pattern = Pattern(row.copy)
            own = pattern.entry.identity.integral
            values = {name: rng.choice(VALUES) for name in sorted(own.parameters)}
            with suppress(FormulaError):
                integrand = split_factors(as_asked(substitute(own.integrand, values)), "x")[1]
                limits = own.limits and tuple(substitute(end, values) for end in own.limits)
                asked = Integral(integrand, "x", limits)
                if any(not binding.gaps for binding in pattern.bindings(asked, Facts())):
                    matched += 1
                    assert passed([pattern.left.integral], asked), row["id"]
                    assert not entry_bits(own, shape_key(asked)) & ~query_bits(asked), row["id"]
    assert matched > 300
