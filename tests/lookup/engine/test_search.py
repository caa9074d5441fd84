import json

import pytest
from click.testing import CliRunner
from integrary.cli import main
from integrary.db import Entry, Source, Store
from integrary.db.bundled import parse_entry, read_table, table_files
from integrary.db.writer import Writer
from integrary.formula import Facts, read
from integrary.formula.core import interning
from integrary.formula.core.integral import Integral
from integrary.lookup import Table
from integrary.lookup.engine.budget import Budget, OutOfBudget
from integrary.lookup.matching import index
from integrary.lookup.solving import answers
from integrary.tablebuild.index.bundled_cache import bundled_store, keys_of
from integrary.tablebuild.index.keys import as_asked, query_keys


def add(path, *lines, book="Own", status="verified"):
    with Writer(path) as writer, writer.transaction():
        for line in lines:
            parsed = parse_entry(line, "")
            entry = Entry(parsed.id, parsed.identity, status, Source(book))
            writer.add(entry, keys_of(entry))
    return path


@pytest.fixture
def own(tmp_path):
    """A table of these entries alone."""
    tables = []

    def made(*lines):
        tables.append(Table(add(tmp_path / "own.db", *lines), bundled=False, budget=30))
        return tables[-1]

    yield made
    for table in tables:
        table.close()


def summary(reply, *keys):
    return [tuple(answer[key] for key in keys) for answer in reply["answers"]]


def used(answer):
    return [step["entry"] for step in answer["steps"] if "entry" in step]


def test_the_kinds_of_match(own):
    table = own("wave: sin(a*x) = -cos(a*x)/a")
    assert summary(table.lookup("sin(k*t)", "t"), "match", "result", "conditions", "bindings") == [
        ("exact", "-cos(k*t)/k", ["Ne(k, 0)"], {"a": "k"})
    ]
    assert summary(table.lookup("sin(2*x)"), "match", "conditions") == [("bound", [])]
    assert summary(table.lookup("x*sin(x**2)"), "match", "result") == [("derived", "-cos(x**2)/2")]
    assert table.lookup("cos(x)")["status"] == "not_found"


def test_an_entry_with_a_constant_factor_is_matched_with_it_or_without(own):
    table = own("twice: 2*a*cos(a*x) = 2*sin(a*x)")
    assert summary(table.lookup("2*b*cos(b*x)"), "match", "result") == [("exact", "2*sin(b*x)")]
    assert summary(table.lookup("cos(3*x)"), "match", "result") == [("bound", "sin(3*x)/3")]


def test_an_entry_is_found_by_its_own_words(own):
    table = own("modulus: sqrt(x**2) = x*sqrt(x**2)/2")
    assert summary(table.lookup("sqrt(x**2)"), "match") == [("exact",)]


def test_a_more_special_entry_answers_with_a_proviso_after_the_general_one(own):
    table = own("reciprocal: 1/x = log(x)", "power: x**n = x**(n + 1)/(n + 1)")
    assert summary(table.lookup("x**k"), "match", "conditions", "provisos") == [
        ("exact", ["Ne(k, -1)"], []),
        ("proviso", [], ["Eq(k, -1)"]),
    ]
    assert summary(table.lookup("x**k", assume=["k > 0"]), "conditions") == [([],)]
    assert summary(table.lookup("x**k", assume=["Eq(k, -1)"]), "result") == [("log(x)",)]


def test_a_proviso_may_tie_two_parameters(own):
    table = own("pair: sin(a*x)*cos(a*x) = sin(a*x)**2/(2*a)")
    assert summary(table.lookup("sin(p*x)*cos(q*x)"), "provisos") == [(["Eq(p, q)"],)]


def test_conditions_vanish_drop_the_answer_or_stay(own):
    table = own("decay: exp(-a*x) from 0 to oo = 1/a if a > 0")

    def conditions(*assume):
        return summary(table.lookup("exp(-b*x)", "x", 0, "oo", assume), "result", "conditions")

    assert conditions("b > 2") == [("1/b", [])]
    assert conditions()[0] == ("1/b", ["b > 0"])
    assert conditions("b < 0") == []


@pytest.mark.parametrize(
    ("entry", "query", "result"),
    [
        ("cos(a*x - b) = sin(a*x - b)/a", "cos(2*x - 3)", "sin(2*x - 3)/2"),
        ("cos(b - a*x) = sin(a*x - b)/a", "cos(p*x - q)", "sin(p*x - q)/p"),
        ("cos(b - a*x) = sin(a*x - b)/a", "cos(q*x - p)", "sin(q*x - p)/q"),
        ("sin(a*x - b) = -cos(a*x - b)/a", "sin(q*x - p)", "-cos(q*x - p)/q"),
        ("sin(a*x - b) = -cos(a*x - b)/a", "sin(p*x - q)", "-cos(p*x - q)/p"),
        ("1/(a*x - b)**2 = -1/(a*(a*x - b))", "1/(q - p*x)**2", "-1/(p*(p*x - q))"),
    ],
)
def test_the_sign_of_a_sum_does_not_hide_an_entry(own, entry, query, result):
    reply = own(f"signed: {entry} if a > 0; b > 0").lookup(query, assume=["p > 0", "q > 0"])
    assert [read(answer["result"]) for answer in reply["answers"]] == [read(result)]


def test_one_formula_in_two_books_is_one_answer(tmp_path):
    add(tmp_path / "own.db", "first: exp(a*x) = exp(a*x)/a", book="One")
    add(tmp_path / "own.db", "second: exp(c*x) = exp(c*x)/c", book="Two")
    with Table(tmp_path / "own.db", bundled=False) as table:
        ((step,),) = (answer["steps"] for answer in table.lookup("exp(2*x)")["answers"])
    assert (step["source"], step["also"]) == ("One", [{"entry": "second", "source": "Two"}])


@pytest.mark.parametrize("status", ["suspect", "undecided"])
def test_only_verified_entries_answer(tmp_path, status):
    with Table(add(tmp_path / "own.db", "one: 1 = 2*x", status=status), bundled=False) as table:
        assert table.lookup("1")["answers"] == []


def test_a_derivation_through_a_false_entry_is_withheld(own):
    assert own("false: sin(x) = cos(x)").lookup("x*sin(x**2)")["answers"] == []


@pytest.mark.parametrize(
    ("integrand", "rule"),
    [
        ("5*fresnels(x)*exp(pi*x) + x", "sum"),
        ("x*fresnels(x**2)*exp(pi*x**2)", "power substitution"),
        ("cos(x)*fresnels(sin(x))*exp(pi*sin(x))", "derivative divides"),
    ],
)
def test_imported_entries_take_part_in_derivations(imported, integrand, rule):
    with Table(imported, budget=30) as table:
        (answer,) = table.lookup(integrand)["answers"]
    assert (answer["match"], answer["steps"][0]["rule"]) == ("derived", rule)
    assert "mine" in used(answer)


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("imported")
    root = "sqrt(pi)*(1 + I)/2"
    result = (
        "exp(pi*x)*fresnels(x)/pi"
        f" - (exp(I*pi/2)*erfi({root}*(x - I))/({root})"
        f" - exp(-I*pi/2)*erfi(-I*{root}*(x + I))/(-I*{root}))/(4*I*sqrt(pi))"
    )
    entry = {"id": "mine", "integrand": "fresnels(x)*exp(pi*x)", "var": "x", "result": result}
    (folder / "book.jsonl").write_text(json.dumps(entry | {"status": "verified"}))
    words = ["import", str(folder / "book.jsonl"), "--db", str(folder / "own.db"), "--jobs", "1"]
    assert CliRunner().invoke(main, words).exit_code == 0
    return folder / "own.db"


def test_an_imported_reduction_formula_chains_or_stands(own):
    table = own(
        "step: log(x)**n = x*log(x)**n - n*Integral(log(x)**(n - 1), x) if n > 0", "one: 1 = x"
    )
    (answer,) = table.lookup("log(x)**2")["answers"]
    assert used(answer) == ["step", "step", "one"]
    assert read(answer["result"]) == read("x*(log(x)**2 - 2*log(x) + 2)")
    assert summary(table.lookup("log(x)**k"), "result", "conditions")[0] == (
        "x*log(x)**k - k*Integral(log(x)**(k - 1), x)",
        ["k > 0"],
    )


def test_an_imported_sum_answers_for_whole_exponents(own):
    table = own(
        "sum: x**n*exp(x) = exp(x)*Sum((-1)**(n - k)*n!/k!*x**k, (k, 0, n))"
        " if Contains(n, Integers); n >= 0"
    )
    assert summary(table.lookup("x**m*exp(x)"), "match", "conditions")[0] == (
        "exact",
        ["Contains(m, Integers)", "m >= 0"],
    )
    assert used(table.lookup("x**4*exp(x)")["answers"][0]) == ["sum"]


def test_a_books_reduction_formula_does_not_follow_its_closed_form(own):
    table = own(
        "closed: x*exp(x) = (x - 1)*exp(x)",
        "step: x**n*exp(x) = x**n*exp(x) - n*Integral(x**(n - 1)*exp(x), x)",
    )
    assert [used(answer) for answer in table.lookup("x*exp(x)")["answers"]] == [["closed"]]


def test_new_entries_are_seen_at_once(own, tmp_path):
    table = own("one: 1 = x")
    assert table.lookup("besselj(1, x)")["status"] == "not_found"
    add(tmp_path / "own.db", "new: besselj(1, x) = -besselj(0, x)")
    assert summary(table.lookup("besselj(1, x)"), "result") == [("-besselj(0, x)",)]


def test_in_a_large_table_only_the_same_form_is_read_for_a_direct_hit(own, monkeypatch):
    monkeypatch.setattr(index, "LARGE", 10)
    lines = [f"sin-{k}: sin({k}*x) = -cos({k}*x)/{k}" for k in range(2, 30)]
    table = own(*lines, "general: sin(a*x) = -cos(a*x)/a")
    rows, pattern = [], index.Pattern
    monkeypatch.setattr(index, "Pattern", lambda row: rows.append(row()["id"]) or pattern(row))
    assert used(table.lookup("sin(17*t)", "t")["answers"][0]) == rows == ["sin-17"]
    assert used(table.lookup("sin(99*x)")["answers"][0]) == ["general"]


def test_of_a_crowd_only_the_entries_with_the_querys_numbers_are_read(own, monkeypatch):
    monkeypatch.setattr(index, "LARGE", 10)
    lines = [f"sin-{k}: x*sin({k}*x + b) = x*b/{k}" for k in range(2, 30)]  # never checked here
    table = own(*lines, "general: x*sin(a*x + b) = x*b/a")
    rows, pattern = [], index.Pattern
    monkeypatch.setattr(index, "Pattern", lambda row: rows.append(row()["id"]) or pattern(row))
    assert used(table.lookup("x*sin(17*x + 1)")["answers"][0]) == ["sin-17"]
    assert "general" in rows and len(rows) < 10  # a few marks share a bit


def test_entries_filed_without_marks_are_still_found(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "LARGE", 0)
    entry = parse_entry("old: sin(3*x + b) = -cos(3*x + b)/3", "")._replace(source=Source("Own"))
    with Writer(tmp_path / "old.db") as writer, writer.transaction():
        writer.add(entry, list(keys_of(entry)))
    with Table(writer.path, bundled=False) as table:
        assert summary(table.lookup("sin(3*x + 1)"), "result") == [("-cos(3*x + 1)/3",)]


def test_a_large_table_gives_the_cases_that_entries_of_other_forms_add(own, monkeypatch):
    monkeypatch.setattr(index, "LARGE", 1)
    table = own(
        "same: 1/(x**2 + a) = atan(x/sqrt(a))/sqrt(a) if a > 0",
        "other: 1/(x**2 - a**2) = -atanh(x/a)/a",
    )
    assert summary(table.lookup("1/(x**2 + c)"), "conditions") == [(["c > 0"],), (["c < 0"],)]


@pytest.fixture(scope="module")
def antiderivatives():
    paths = [path for path in table_files() if not path.name.startswith("definite")]
    return [entry for path in paths for entry in read_table(path)]


def test_a_search_of_keys_finds_what_a_scan_finds(antiderivatives):
    filed = {entry.id: keys_of(entry) for entry in antiderivatives}
    with bundled_store() as store:
        for text in ("x*sin(x)", "1/(x**2 + 1)", "log(sin(cos(x)))"):
            keys = query_keys(Integral(read(text), "x"))
            scanned = {name for name, own in filed.items() if keys <= own.keys()}
            assert {row["id"] for row in store.filed(store.search(keys))} == scanned


def test_every_bundled_antiderivative_matches_its_own_integrand(antiderivatives):
    with bundled_store() as store:
        shelves = [index.TableIndex(store)]
        for entry in antiderivatives:
            integral = entry.identity.integral
            own = integral.with_integrand(as_asked(integral.integrand))
            found = [p for p in index.fitting(shelves, own, False) if p.entry.id == entry.id]
            assert found and any(not b.gaps for b in found[0].bindings(own, Facts())), entry.id


def test_a_reply_does_not_depend_on_the_queries_before_it():
    queries = [
        {"integrand": "1/(a*x**2 + b*x + c)"},
        {"integrand": "x**2*sqrt(a**2 - x**2)", "assume": ["a > 0"]},
        {"integrand": "exp(-s*x)*sinh(a*x)", "lower": "0", "upper": "oo", "assume": ["s > Abs(a)"]},
        {"integrand": "exp(-s*x)*cosh(a*x)", "lower": "0", "upper": "oo", "assume": ["s > Abs(a)"]},
        {
            "integrand": "1/(a + b*cos(x))",
            "lower": "0",
            "upper": "pi",
            "assume": ["a > b", "b > 0"],
        },
        {"integrand": "log(x)/(x + a)", "lower": "0", "upper": "1"},
    ]

    def reply(table, query, forgetting):
        if forgetting:
            interning.forget()
        return table.ask(query) | {"ms": 0}

    with Table() as table:
        alone = [reply(table, query, True) for query in queries]
        assert {each["status"] for each in alone} == {"found"}
        assert [reply(table, query, False) for query in queries[::-1]] == alone[::-1]


def test_the_search_stops_when_its_steps_are_spent(tmp_path):
    path = add(tmp_path / "own.db", "power: x**n = x**(n + 1)/(n + 1)")
    integral = Integral(read("x + x**2 + x**3 + x**4"), "x")
    with Store(path) as store:
        assert answers(integral, Facts(), [index.TableIndex(store)], Budget(60, 20))
        with pytest.raises(OutOfBudget):
            answers(integral, Facts(), [index.TableIndex(store)], Budget(60, 3))


def test_steps_are_printed_down_to_the_entry():
    printed = CliRunner().invoke(main, ["lookup", "x**3*cos(x**2)", "--steps"]).output
    assert [line.strip() for line in printed.splitlines()] == [
        "x**2*sin(x**2)/2 + cos(x**2)/2",
        "match:    derived",
        "1. Substitute: u = x**2",
        "Integral(x**3*cos(x**2), x) = Integral(u*cos(u), u)/2",
        "2. Use the table's formula: Integrary, trigonometric, x-cos [x-cos]",
        "Integral(x*cos(a*x + b), x) = x*sin(a*x + b)/a + cos(a*x + b)/a**2  if a != 0",
        "with a = 1, b = 0:",
        "Integral(u*cos(u), u) = u*sin(u) + cos(u)",
        "read as:  Integral(x**3*cos(x**2), x)",
    ]
