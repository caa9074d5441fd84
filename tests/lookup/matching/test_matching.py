import pytest
from integrary.formula import Facts, read, substitute, symbol, to_text
from integrary.lookup.matching.binding import solve
from integrary.lookup.matching.unification import Matcher
from integrary.tablebuild.index.prepared import VARIABLE


def pattern(text):
    term = read(text)
    return substitute(term, {n: symbol(VARIABLE + n * (n != "x")) for n in term.free})


def shown(binding):
    return {name[1:]: to_text(value) for name, value in binding.values.items()}


def bindings(entry, query):
    pairings = Matcher("x").match(pattern(entry), read(query))
    return [binding for pairing in pairings for binding in solve(pairing, Facts())]


def solved(*equations):
    return list(solve(tuple((pattern(left), read(right)) for left, right in equations), Facts()))


@pytest.mark.parametrize(
    ("entry", "query", "values"),
    [
        ("sin(a*x + b)", "sin(3 + 2*x)", {"a": "2", "b": "3"}),
        ("sin(a*x + b)", "sin(x)", {"a": "1", "b": "0"}),
        ("x**(s - 1)*exp(-a*x)", "exp(-x)", {"s": "1", "a": "1"}),
        ("x**(s - 1)*exp(-a*x)", "x**3*exp(2*b*x)", {"s": "4", "a": "-2*b"}),
        ("exp(-a*x)", "exp(2*x)*exp(-s*x)", {"a": "s - 2"}),
        ("1/(a*x**2 + b*x + c)", "1/(x**2 + p*x + q*x)", {"a": "1", "b": "p + q", "c": "0"}),
        ("sin(a*x)*cos(b*x)", "cos(a*x)*sin(b*x)", {"a": "b", "b": "a"}),
        ("x**n*besselj(n - 1, x)", "x**3*besselj(2, x)", {"n": "3"}),
        ("hyper((a,), (c,), x)", "hyper((1/2,), (q,), x)", {"a": "1/2", "c": "q"}),
    ],
)
def test_parameters_are_bound(entry, query, values):
    assert [shown(b) for b in bindings(entry, query) if not b.gaps] == [values]


@pytest.mark.parametrize(
    ("entry", "query"),
    [
        ("sin(a*x)", "cos(x)"),
        ("sin(a*x)", "sin(x**2)"),
        ("sin(a*x)*cos(a*x)", "sin(x)*cos(2*x)"),
        ("x**n*besselj(n - 1, x)", "x**3*besselj(3, x)"),
        ("x**n", "x**x"),
        ("x*exp(a*x)", "exp(x)"),
    ],
)
def test_what_differs_does_not_match(entry, query):
    assert bindings(entry, query) == []


def test_factors_are_paired_in_every_order():
    found = [shown(b) for b in bindings("sin(a*x)*sin(b*x)", "sin(2*x)*sin(3*x)")]
    assert sorted((b["a"], b["b"]) for b in found) == [("2", "3"), ("3", "2")]


def test_a_more_special_entry_leaves_a_gap():
    (binding,) = bindings("sin(a*x)*cos(a*x)", "sin(p*x)*cos(q*x)")
    assert binding.gaps in ((read("p - q"),), (read("q - p"),))


@pytest.mark.parametrize(
    ("equations", "values"),
    [
        ([("s - 1", "3")], [{"s": "4"}]),
        ([("a**2", "5")], [{"a": "sqrt(5)"}, {"a": "-sqrt(5)"}]),
        ([("a**2", "b**2")], [{"a": "b"}, {"a": "-b"}]),
        ([("a**3", "-8")], [{"a": "-2"}]),
        ([("2*cos(t)", "1")], [{"t": "pi/3"}]),
        ([("a + b", "5"), ("a - b", "1")], [{"a": "3", "b": "2"}]),
        ([("a**2", "4"), ("2*a", "-4")], [{"a": "-2"}]),
        ([("a**2", "4"), ("a", "3")], []),
        ([("1/a", "0")], []),
    ],
)
def test_equations_are_solved(equations, values):
    assert [shown(binding) for binding in solved(*equations)] == values


def test_a_division_states_that_its_divisor_is_not_zero():
    (binding,) = solved(("a", "p"), ("a*b", "q"))
    assert shown(binding) == {"a": "p", "b": "q/p"}
    assert list(map(to_text, binding.needs)) == ["Ne(p, 0)"]
