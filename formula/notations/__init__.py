"""Reads and prints terms in a named notation. A notation's module loads when it is first used."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import cache, partial
from importlib import import_module
from typing import Any

from ..core.conditions import all_of
from ..core.construction import rewrite
from ..core.interning import memoized
from ..core.terms import TRUE, FormulaError, Term, symbol
from ..presentation.latex_printer import to_latex
from .call_checks import is_value
from .infix_parser import Grammar
from .setting import Reading, Setting, declared
from .source import Edit, Source
from .sympy_printer import to_plain_text, to_text
from .tokens import Token

SYNTAXES = ("auto", "sympy", "maxima", "mathematica", "latex", "lisp")
FORMATS = ("sympy", "maxima", "mathematica", "latex", "lisp", "mathml")
SYNONYMS = {"wolfram": "mathematica", "tex": "latex"}
_MODULES = {
    "sympy": ".typed.reader", "maxima": ".maxima", "mathematica": ".wolfram",
    "latex": ".latex.reader", "lisp": ".lisp",
}  # fmt: skip
_MAY_BE_MARKED = re.compile(r"[\\%$\[{#']|&&|minf|assume|declare|specint|ldefint|/\*")
_MAY_BE_LISP = re.compile(
    r"\s*(?:;.*\n\s*)*'?\(\s*(?:\((?i:integral) |[-+*/^<>=]+\s|[A-Za-z][-\w]+\s)"
)
_MAY_HAVE_DIFFERENTIAL = re.compile(r"d\}?(?:\\,)?\s*(?:[a-zα-ω]\b|\\[a-z]|theta|phi)|\\d")
# Text with no words, no second statement and no equation needs only its notation's grammar.
_MAY_BE_QUESTION = re.compile(
    r"[^-+*/^()\w., ]|[\w)] +[\w(]|(?i:int|quad|transform|laplace)|\.(?!\d)"
)
_HAS_GAPS = re.compile(r"\A\s|\s\s\s|\s\Z")
_IS_PLAIN = re.compile(r"[-+*/<>=!(),. A-Za-z0-9_]{1,80}")
_INFINITIES = ("inf", "infinity")
Read = Callable[[str, Source, Setting], Reading]


def notation_name(given: Any, choices: tuple[str, ...], key: str) -> str:
    """By default the first choice. Raises FormulaError, naming the key, for an unknown name."""
    if not given:
        return choices[0]
    name = SYNONYMS.get(given.lower(), given.lower()) if isinstance(given, str) else None
    if name is None or name not in choices:
        raise FormulaError(f"{key} must be one of {', '.join(choices)}")
    return name


@cache
def printer(format: str) -> Callable[[Term], str]:
    """`format` is one of FORMATS, or "plain" for infix text that only people read."""
    if format == "mathml":
        return import_module("..presentation.mathml_printer", __name__).to_mathml
    if format in ("sympy", "latex", "plain"):  # every reply has these
        return {"sympy": to_text, "latex": to_latex, "plain": to_plain_text}[format]
    return import_module(_MODULES[format], __name__).write


def to_notation(term: Term, format: str) -> str:
    """A value or a condition as text. Raises FormulaError if `format` is not one of FORMATS."""
    return printer(notation_name(format, FORMATS, "format"))(term)


def respelled(term: Term, spellings: Mapping[str, str]) -> Term:
    """For printing only: with its symbols named as a text spelled them."""
    if not spellings:
        return term
    return rewrite(
        term, lambda t: symbol(spellings[t.key]) if t.op == "sym" and t.key in spellings else None
    )


def _reading(reader: Grammar, syntax: str) -> Reading:
    """Of all the reader's text, which is one value or a list of conditions."""
    start, term = reader.next, reader.formula()
    while reader.take(";", "$"):
        pass
    reader.finish()
    parts = () if is_value(term) else term.args if term.op == "Tuple" else (term,)
    stated = [reader.truth(part, start) for part in parts]
    has_call = syntax not in ("sympy", "latex") and term.has("Integral")
    return Reading(
        term=term if is_value(term) else TRUE,
        conditions=(*reader.assumed, *stated),
        syntax=syntax,
        real_roots=reader.real_roots,
        claim=reader.claim,
        principal_value=reader.principal_value,
        names_variable=reader.names_variable or has_call,
        notes=tuple(reader.notes),
        spellings={name: spelling for name, spelling in reader.spellings.items() if spelling},
    )


@cache
def _grammar(syntax: str) -> type[Grammar]:
    return import_module(_MODULES[syntax], __name__).READER


def _formula(syntax: str, text: Source, setting: Setting) -> Reading:
    kind = _grammar(syntax)
    reader = kind(text, setting)
    if setting.variable and syntax in ("sympy", "latex") and _MAY_HAVE_DIFFERENTIAL.search(text):
        from .differentials import lacks_sign

        if lacks_sign(reader):
            reader.tokens.append(Token("integral", "∫", 1))
            try:
                return _reading(reader, syntax)
            except FormulaError:  # the d may be a parameter
                if setting.is_spoken or re.search(r"\sd[a-z]$", text):
                    raise
                reader = kind(text, setting)
    return _reading(reader, syntax)


def _aside(syntax: str, text: Source, setting: Setting) -> Reading:
    """A limit or a condition, which people write as plain text whatever the formula is in."""
    if syntax == "sympy" or text.strip("+- ").lower() in _INFINITIES:
        return _formula("sympy", text, setting)
    try:
        plain = _formula("sympy", text, setting)
    except FormulaError:
        return _formula(syntax, text, setting)
    named = plain.term.free.union(*(condition.free for condition in plain.conditions))
    if named.issubset(setting.symbols) and (syntax == "latex" or setting.is_guessed):
        return plain
    try:
        return _formula(syntax, text, setting)
    except FormulaError:
        return plain


def _read(syntax: str, text: Source, setting: Setting, read: Read = _formula) -> Reading:
    is_bare = not (_MAY_BE_QUESTION.search(text) or ("," in text and "," in text.outline))
    if syntax == "lisp" or is_bare:
        return read(syntax, text, setting)
    from .questions.conditions import HAS_WORDS, only_states, read_conditions
    from .questions.statements import read_question
    from .questions.typography import without_layout

    if not setting.variable and not HAS_WORDS.search(text):
        with suppress(FormulaError):
            return read(syntax, text, setting)
    if not setting.variable and only_states(text):
        text = without_layout(text) if syntax == "latex" else text
        stated = read_conditions(lambda part: _aside(syntax, part, setting), text)
        return Reading(TRUE, tuple(stated) or (TRUE,), syntax)
    return read_question(partial(read, syntax), partial(_aside, syntax), text, syntax, setting)


def _rivals(text: Source, infix: Reading, maxima: Reading | FormulaError) -> Reading:
    """Of text that reads both as infix text and as Maxima's."""
    if isinstance(maxima, FormulaError) or not {"pi", "e"}.isdisjoint(
        maxima.term.free - infix.term.free
    ):
        return infix
    if maxima.term.free != infix.term.free and (found := re.search(r"\b[IE]\b", text)):
        cause = f"{found[0]} is a parameter in Maxima and a constant elsewhere; set the syntax"
        raise text.refusal(cause, found.start(), [Edit(*found.span(), f"Symbol('{found[0]}')")])
    return maxima if maxima.real_roots else infix


def _guess(text: Source, setting: Setting, read: Read = _formula) -> Reading:
    def attempt(syntax: str) -> Reading | FormulaError:
        try:
            return _read(syntax, text, setting, read)
        except FormulaError as error:
            return error

    lisp = attempt("lisp") if _MAY_BE_LISP.match(text) else None
    if isinstance(lisp, Reading):
        rival = attempt("sympy") if text.lstrip("( ").startswith("-") else None
        if isinstance(rival, Reading) and rival.term != lisp.term:
            raise FormulaError(
                "cannot tell the notation: Lisp and infix text differ; set the syntax"
            )
        return lisp
    if lisp and re.search(r"\(\s*(?:[*/^]|times|plus|power|expt)\s", text):
        raise lisp
    if _MAY_BE_MARKED.search(setting.whole):
        from .detection import marked_notation, refuse_false_friends

        prompt = "".join(re.findall(r"\(%i\d+\)|In\[\d+\]:=", setting.whole)[:1])
        if syntax := marked_notation(f"{text} {prompt}", setting.dialect):
            refuse_false_friends(text, syntax)
            return _read(syntax, text, setting, read)
    infix = attempt("sympy")
    if isinstance(infix, Reading) and ";" not in text:
        return infix
    from .detection import may_be_maxima, refuse_false_friends

    if isinstance(infix, Reading):
        return _rivals(text, infix, attempt("maxima")) if may_be_maxima(text) else infix
    if "unknown function" in str(infix) and isinstance(maxima := attempt("maxima"), Reading):
        refuse_false_friends(text, "maxima")
        return maxima
    raise infix


def _one_gap(spaces: re.Match[str]) -> str:
    return "\n " if "\n" in spaces[0] else "  "


def read_text(
    text: str, syntax: str = "auto", variable: str = "", symbols: Collection[str] = ()
) -> Reading:
    """Whatever a person pastes. `symbols` stay symbols even if named like a constant.

    `syntax` is one of SYNTAXES. Raises FormulaError, with the column.
    """
    source, dialect = Source(text), ""
    if _HAS_GAPS.search(text):
        source = source.part(0).replaced(r"\s{3,}", _one_gap)
    text = str(source)
    if syntax != "lisp" and _MAY_BE_QUESTION.search(text):
        from .questions.consoles import without_boxes, without_prompts
        from .typed.dialects import dialect_of

        if "[Integral]" in text:
            source = without_boxes(source)
        dialect = "" if "\\" in text else dialect_of(text)
        source = source if syntax == "latex" else without_prompts(source)
        symbols = {*symbols, *declared(text)} if variable else symbols
    setting = Setting(variable, symbols, text, syntax == "auto", dialect=dialect)
    return _guess(source, setting) if syntax == "auto" else _read(syntax, source, setting)


@memoized
def _plain_aside(text: str, syntax: str, symbols: frozenset[str]) -> Reading:
    """Texts such as `a > 0` and `pi/2` come with query after query."""
    return read_text(text, syntax, symbols=symbols)


def read_aside(text: str, syntax: str, symbols: Collection[str]) -> Reading:
    """A limit or an assumption that is given beside a formula in that notation."""
    if syntax in ("auto", "sympy"):
        if _IS_PLAIN.fullmatch(text):
            return _plain_aside(text, syntax, frozenset([name for name in symbols if name in text]))
        return read_text(text, syntax, symbols=symbols)
    try:
        return _read(syntax, Source(text).part(0), Setting("", symbols, text), _aside)
    except FormulaError as error:
        try:
            return read_text(text, symbols=symbols)
        except FormulaError:
            raise error from None


def from_notation(text: str, syntax: str = "auto") -> Term:
    """A value or a condition. Raises FormulaError, with the column, if the text is neither."""
    term, stated, *_ = read_text(text, notation_name(syntax, SYNTAXES, "syntax"))
    if term != TRUE and stated:
        raise FormulaError("expected a value or a condition, but found both")
    return all_of(*stated) if stated else term
