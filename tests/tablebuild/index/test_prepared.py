import json

import pytest
from integrary.formula import read, read_condition
from integrary.formula.core.packing import packed, unpacked
from integrary.tablebuild.index.bundled_cache import bundled_store
from integrary.tablebuild.index.prepared import Prepared


@pytest.mark.parametrize(
    "term",
    [
        read("-3*x**(-1/2)*exp(I*pi*a)/7 + oo"),
        read("Sum(k*x, (k, 1, n)) + Integral(hyper((), (1,), x), x)"),
        read("Piecewise((1, x > 0), (0, True))"),
        read_condition("Or(Contains(n, Integers), Ne(a, 0))"),
    ],
)
def test_a_packed_term_comes_back_as_itself(term):
    assert unpacked(json.loads(json.dumps(packed(term)))) is term


def test_a_bound_variable_stays_bound():
    assert unpacked(["Sum", ["^", "unseen", "j"], "j", "1", "m"]).free == {"unseen", "m"}


def test_the_stored_stages_are_those_that_the_text_gives():
    with bundled_store() as store:
        for row in store.filed(list(range(1, store.size() + 1, 7))):
            made, stored = Prepared(row.copy), Prepared(dict, store.prepared(row["number"]))
            for stage in ("outline", "left", "claim", "citation"):
                assert getattr(stored, stage) == getattr(made, stage), row["id"]
