"""`integrary lookup`."""

from __future__ import annotations

import gc
import json
import sys
from pathlib import Path
from typing import IO, Any

import click

from ..db.records import read_records
from ..formula.core.integral import Integral
from ..formula.notations import FORMATS, SYNONYMS, SYNTAXES
from ..lookup import Table
from ..lookup.replies import Reply
from ..lookup.table import BUDGET
from .answer_text import lines
from .options import Failure, db_option, printable

# Between collections of garbage. At Python's 700, they take a tenth of a batch's time.
YOUNG_OBJECTS = 20_000


class _Notation(click.Choice[str]):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return super().convert(SYNONYMS.get(value.lower(), value.lower()), param, ctx)


def _batch(table: Table, data: bytes, defaults: dict[str, Any]) -> None:
    gc.set_threshold(YOUNG_OBJECTS)
    for _, fields, fault in read_records(data):
        if fault:
            reply = table.ask(None) | {"message": fault}
        else:
            reply = table.ask(defaults | fields if isinstance(fields, dict) else fields)
        click.echo(json.dumps(reply))


def _echo(line: str, is_markup: bool) -> None:
    """A character that the terminal's encoding lacks becomes a reference, or an escape."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    if is_markup:
        line = line.encode("ascii", "xmlcharrefreplace").decode()
    click.echo(printable(line).encode(encoding, "backslashreplace").decode(encoding))


def _refusal(reply: Reply) -> Failure:
    message, meant = reply["message"], reply.get("suggestion", "")
    return Failure(message if meant in message else f"{message}; did you mean {meant}")


def _hint_at_variable(integral: Integral) -> None:
    if integral.integrand.has("Integral"):
        return
    if integral.var not in integral.integrand.free and len(names := integral.integrand.free) == 1:
        hint = f"The integrand has no {integral.var}; you may have meant --var {min(names)}."
        click.echo(printable(hint), err=True)


# An integrand may start with a minus sign, so what looks like an unknown option is an argument.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("words", nargs=-1, metavar="[INTEGRAND]")
@click.option("--var", help="The variable of integration. By default the one implied, else x.")
@click.option("--from", "lower", metavar="A", help="The lower limit, such as 0 or -oo.")
@click.option("--to", "upper", metavar="B", help="The upper limit.")
@click.option("--assume", multiple=True, metavar="COND", help="A fact such as 'a > 0'; repeatable.")
@click.option("--principal-value", is_flag=True, help="Take Cauchy's principal value.")
@click.option(
    "--budget",
    type=click.FloatRange(0, 3600, min_open=True),
    default=BUDGET,
    show_default=True,
    metavar="SECONDS",
    help="A cap on the processor time of one search.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the reply as JSON.")
@click.option("--steps", is_flag=True, help="Print each answer's derivation.")
@click.option("--syntax", type=_Notation(SYNTAXES), default="auto", help="The input's notation.")
@click.option("--format", type=_Notation(FORMATS), default="sympy", help="The output's notation.")
@click.option(
    "--batch", type=click.File("rb"), help="Answer a file of JSON, CSV or one integral a line."
)
@db_option
@click.option("--no-bundled", is_flag=True, help="Leave out the bundled table.")
def lookup(
    words: tuple[str, ...],
    as_json: bool,
    steps: bool,
    budget: float,
    batch: IO[bytes] | None,
    db: Path | None,
    no_bundled: bool,
    **query: Any,
) -> None:
    """Answer an integral, or check an equation for one.

    Exits with 1 if it is not found or the equation does not hold, and with 2 on bad input.
    """
    if unknown := [word for word in words if word.startswith("--")]:
        raise Failure(f"no such option: {unknown[0]}")
    if len(words) != (0 if batch else 1):
        raise Failure("give one integrand, in quotes, or --batch FILE")
    if budget != budget:
        raise Failure("--budget must be a number of seconds")
    with Table(db, bundled=not no_bundled, budget=budget) as table:
        if batch:
            _batch(table, batch.read(), query)
            return
        reply = table.ask({**query, "integrand": words[0]}, for_people=not as_json)
    if as_json:
        click.echo(json.dumps(reply))
    if reply["status"] == "error":
        raise _refusal(reply)
    if not as_json:
        if reply.integral:
            _hint_at_variable(reply.integral)
        for line in lines(reply, steps):
            _echo(line, query["format"] == "mathml")
    verdict = reply.get("claim", {}).get("verdict")
    if verdict != "holds" and (verdict or reply["status"] == "not_found"):
        raise SystemExit(1)
