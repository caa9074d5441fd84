import cmath
import math
from fractions import Fraction
from random import Random

import pytest
from integrary.formula import Facts, FormulaError, holds, read, read_condition, refine, value
from integrary.formula.assumptions.intervals import Interval
from integrary.formula.core.terms import FALSE, TRUE


def facts(text):
    return Facts(read_condition(part) for part in text.split(";") if part)


@pytest.mark.parametrize(
    ("assumed", "condition", "verdict"),
    [
        ("a > 0", "a + 1 > 0", TRUE),
        ("a > 0", "a < 0", FALSE),
        ("a > 0", "a > 1", None),
        ("", "a**2 + 1 > 0", TRUE),
        ("", "a**2 > 0", None),
        ("s > a; a > 0", "s**2 > a**2", TRUE),
        ("s > a", "s**2 > a**2", None),
        ("a > Abs(b)", "a**2 > b**2", TRUE),
        ("b > 0; c > (a + 1)/b", "b*c > a + 1", TRUE),
        ("a > 0; b > 0", "sqrt(a**2 + b**2) > a", TRUE),
        ("a > 0; a < 1", "a**2 + 1 <= 2*a", FALSE),
        ("t > 0; t < pi/2", "cos(t) > 0", TRUE),
        ("t > 0; t < 2", "cos(t) > 0", None),
        ("t > 1", "log(t) > 0", TRUE),
        ("Contains(n, Integers); n > 0", "n >= 1", TRUE),
        ("Contains(n, Integers)", "Ne(2*n, 1)", TRUE),
        ("a > 0; a < 1", "Contains(a, Integers)", FALSE),
        ("re(s) > 0", "s > 0", None),
    ],
)
def test_decides(assumed, condition, verdict):
    found = facts(assumed).decide(read_condition(condition))
    assert found == verdict if verdict else found not in (TRUE, FALSE)


def test_conditions_that_others_imply_are_dropped():
    asked = map(read_condition, ["a > 0", "a > 1", "b > 0", "Ne(a, 0)"])
    assert facts("b > 2").remaining(asked) == (read_condition("a > 1"),)


@pytest.mark.parametrize("assumed", ["a > 1; a < 0", "Contains(n, Integers); n > 0; n < 1"])
def test_contradictions_are_seen(assumed):
    assert facts(assumed).contradictory


@pytest.mark.parametrize(
    ("assumed", "term", "refined"),
    [
        ("a > 0", "sqrt(a**2)", "a"),
        ("", "sqrt(a**2)", "Abs(a)"),
        ("re(a) > 0", "log(exp(a))", "log(exp(a))"),
        ("a < 0", "Abs(a) + sign(a) + Heaviside(a)", "-a - 1"),
        ("a > b", "Max(a, b)", "a"),
        ("Contains(n, Integers)", "cos(pi*n) + sin(pi*n)", "(-1)**n"),
        ("Contains(n, Integers)", "(-1)**(2*n)", "1"),
        ("a > 0", "Piecewise((1, a < 0), (2, True))", "2"),
    ],
)
def test_refines(assumed, term, refined):
    assert refine(read(term), facts(assumed)) == read(refined)


SHAPES = (
    "({} + {})", "({} - {})", "({} + {})", "({} - {})", "({}*{})", "({}*{})", "({}/{})", "({})**2",
    "({})**3", "sqrt({})", "Abs({})", "exp({})", "log({})", "sin({})", "cos({})", "tan({})",
    "atan({})", "asin({})", "cosh({})", "({})**a", "Max({}, {})", "sign({})",
)  # fmt: skip
VALUES = [Fraction(k, 2) for k in range(-5, 6)] + [Fraction(k, 17) for k in (-40, -3, 5, 14, 29)]


def formula(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(["a", "b", "c", "a", "b", "1", "2", "1/2", "pi"])
    return rng.choice(SHAPES).format(formula(rng, depth - 1), formula(rng, depth - 1))


def comparison(rng, depth):
    sign = rng.choice([">", "<", ">", "<", ">=", "<=", "!="])
    return read_condition(f"{formula(rng, depth)} {sign} {formula(rng, rng.choice([0, depth]))}")


def test_what_is_decided_or_refined_holds_at_points_that_meet_the_assumptions():
    rng, decided = Random(5), 0
    for _ in range(1000):
        point = {name: rng.choice(VALUES) for name in "abc"}
        try:
            assumed = [c for _ in range(9) if holds(c := comparison(rng, rng.randrange(2)), point)]
            condition, term = comparison(rng, 2), read(formula(rng, 3))
        except FormulaError:
            continue
        known = Facts(assumed)
        assert not known.contradictory, assumed
        if condition.free and all(abs(value(side, point)) < 1e9 for side in condition.args):
            verdict = known.decide(condition)
            decided += verdict in (TRUE, FALSE)
            assert holds(verdict, point) == holds(condition, point), (assumed, condition, point)
        if cmath.isfinite(height := value(term, point)) and abs(height) < 1e9:
            refined = value(refine(term, known), point)
            assert refined == pytest.approx(height, abs=1e-7), (assumed, term, point)
    assert decided > 80


def test_an_interval_beyond_all_doubles_is_not_narrow():
    assert Interval(-math.inf, -math.inf).width == math.inf


def test_a_decision_does_not_depend_on_those_before_it():
    """Each of these sums bounds a part of the other, so the reasoning runs in a circle."""
    assumed = [read_condition(t) for t in ("a + b > Abs(a - b)", "a - b > Abs(a + b)/3 - 1")]
    texts = ("a + b > 0", "Abs(a + b) > 0", "a - b > -1", "Abs(a - b) < 1", "a > -1/2", "b > 0")
    asked = [read_condition(text) for text in texts]
    alone = [(Facts(assumed).decide(c), Facts(assumed).range(c.args[0])) for c in asked]
    assert alone[0][0] == TRUE
    for order in (asked, asked[::-1]):
        facts = Facts(assumed)
        found = {c: (facts.decide(c), facts.range(c.args[0])) for c in order}
        assert [found[condition] for condition in asked] == alone


def test_equal_assumptions_share_their_facts():
    positive, whole = read_condition("a > 0"), read_condition("Contains(n, Integers)")
    assert Facts.of(positive).given(whole, positive) is Facts.of(positive, whole)
