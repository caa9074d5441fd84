"""The home page, a search and its answers, and a picture as the query."""

from __future__ import annotations

import base64
import re
from contextlib import suppress
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ...db.browsing import Selection, names_a_label
from ...db.references import reference_in
from ...formula import SYNTAXES, FormulaError, read, read_condition, to_text
from ...formula.core.integral import Identity
from ..queries import Query, read_query
from . import limits
from .display import copying, glossary
from .display.typesetting import for_people
from .library import for_pictures, library

EXAMPLES = (
    ("Plain text", "x^2 e^(-a*x) from 0 to inf"),
    ("With assumptions", "cos(b*x)/(x^2 + a^2) from 0 to inf if a > 0, b > 0"),
    ("LaTeX", r"\int_0^1 \frac{\ln x}{1 + x} \, dx"),
    ("Wolfram Language", "Integrate[BesselJ[0, b x] Exp[-a x], {x, 0, Infinity}]"),
    ("Maxima", "integrate(%e^x*sin(x)^2, x)"),
    ("SymPy", "Integral(sqrt(x**2 + 1)/x, x)"),
)
# Beside the box, as a query has them.
FIELDS = ("var", "lower", "upper", "assume", "syntax", "principal_value")
READ_SECONDS = 1
SHORTEST_ID = 8  # characters; a shorter id, such as "power" or "1", may as well be an integrand

routes = Blueprint("search", __name__)
Form = dict[str, str]


def _form() -> Form:
    return {key: request.args.get(key, "") for key in ("q", *FIELDS)}


def _query(form: Form) -> dict[str, Any]:
    """An empty field is left out, so that the variable is the one that the text implies."""
    query: dict[str, Any] = {key: text for key in FIELDS if (text := form.get(key, "").strip())}
    return query | {"integrand": form["q"], "principal_value": "principal_value" in query}


def _address(form: Form, **changed: str) -> str:
    given: dict[str, Any] = {key: text for key, text in (form | changed).items() if text}
    return url_for(".home", **given)


def _page(form: Form, status: int = 200, **shown: Any) -> tuple[str, int]:
    def address(**changed: str) -> str:
        return _address(form, **changed)

    page = render_template("search.html", form=form, syntaxes=SYNTAXES, address=address, **shown)
    return page, status


def _home(status: int = 200, error: str = "") -> tuple[str, int]:
    tally = library().tally(Selection().within("status", "verified"))
    return _page(_form(), status, examples=EXAMPLES, tally=tally, error=error)


def _refusal(
    form: Form, message: str, column: int | None, suggestion: str | None
) -> dict[str, Any]:
    """With the text in three parts: before the place at fault, that place, and after it."""
    text, marked = form["q"], None
    if column and message.startswith("integrand: "):
        word = re.match(r"\\?[^\W\d_]+|.?", text[column - 1 :], re.DOTALL)
        end = column - 1 + (word.end() if word else 0)
        marked = text[: column - 1], text[column - 1 : end], text[end:]
        message = message.replace(f" at column {column}", "")
    return {
        "message": message.removeprefix("integrand: "),
        "marked": marked,
        "suggestion": suggestion,
        "url": suggestion and _address(form, q=suggestion),
    }


def _copies(query: Query | None, answer: dict[str, Any]) -> dict[str, str]:
    """The value holds only under what was assumed, so that goes with it too."""
    with suppress(FormulaError):
        if query:
            needs = map(read_condition, answer["conditions"] + answer["provisos"])
            conditions, accuracy = (*query.facts.assumptions, *needs), answer.get("accuracy", 0.0)
            stated = Identity(query.integral, read(answer["result"]), conditions, accuracy)
            real_form = answer.get("real_form")
            return copying.of_answer(stated, read(real_form) if real_form else None)
    return {}


def _answers(form: Form, **picture: Any) -> tuple[str, int]:
    reply = library().lanes.ask(asked := _query(form))
    named = library().find(form["q"].strip())
    if reply["status"] == "error":
        refusal = _refusal(form, reply["message"], reply.get("column"), reply.get("suggestion"))
        return _page(form, reply.http_status, refusal=refusal, named=named, **picture)
    query = limits.within(READ_SECONDS, lambda: read_query(asked))
    return _page(
        form,
        reply=reply,
        query=query,
        named=named,
        copies=lambda answer: _copies(query, answer),
        nearest=[library().entry(near["entry"]) for near in reply.get("nearest", ())],
        **picture,
    )


def _named(text: str) -> str | None:
    """The address of what a reference, a label or a long id names."""
    if reference := reference_in(text):
        ids = library().cited(reference)
    elif names_a_label(text):
        ids = [entry.id for entry in library().listed(Selection((), text, True), 0, 2)]
    else:
        is_id = len(text) >= SHORTEST_ID and library().find(text)
        return url_for("entries.entry", entry_id=text) if is_id else None
    if len(ids) == 1:
        return url_for("entries.entry", entry_id=ids[0])
    return url_for("browse.entries", q=text[: limits.WORDS_LENGTH])


@routes.get("/")
def home() -> ResponseReturnValue:
    if not (text := (form := _form())["q"].strip()):
        return _home()
    return redirect(url) if (url := _named(text)) else _answers(form)


@routes.get("/reading")
def reading() -> str:
    """How the box's text would be read, for the preview under it."""
    form, query, refusal = _form(), None, None
    if not (text := form["q"].strip()) or _named(text):
        return render_template("reading.html", is_entry=bool(text))
    try:
        query = limits.within(READ_SECONDS, lambda: read_query(_query(form)))
    except FormulaError as error:
        hints = (getattr(error, key, None) for key in ("column", "suggestion"))
        refusal = _refusal(form, str(error), *hints)
    terms = filter(None, [query.asked or query.integral.term, query.claim] if query else [])
    return render_template(
        "reading.html", query=query, refusal=refusal, glossary=glossary.explained(terms)
    )


@routes.post("/picture")
def picture() -> ResponseReturnValue:
    """Nothing is stored: the reading becomes an ordinary search, and the page holds the picture."""
    from ...tablebuild.pages.image_query import read_question

    given = request.files.get("picture")
    if not (content := given.read() if given else b""):
        return _home(400, "choose a picture of an integral")
    try:
        questions, shown = for_pictures.run(read_question, content)
    except FormulaError as error:
        return _home(400, str(error))
    likeliest, *others = (
        {"q": to_text(term), "assume": ", ".join(map(to_text, conditions))}
        for term, conditions in questions
    )
    return _answers(
        _plain(likeliest),
        picture=base64.b64encode(shown).decode(),
        others=[(form["q"], _address(_plain(form))) for form in others],
    )


def _plain(form: Form) -> Form:
    """With Q for Symbol('Q'), if that reads the same."""
    plain = {key: for_people(text) for key, text in form.items()}
    with suppress(FormulaError):
        if read_query(_query(plain)).integral == read_query(_query(form)).integral:
            return plain
    return form
