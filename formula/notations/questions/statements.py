"""Reads a whole question: its formula, limits in words, an equation's other side, conditions."""

from __future__ import annotations

import re
from collections.abc import Callable

from ...core.construction import bound
from ...core.names import is_letter
from ...core.terms import TRUE, FormulaError, Term, add, addends, factors, mul, symbol
from ..setting import Reading, Setting
from ..source import Source
from ..transforms import INFIX, defining_integral
from .conditions import read_conditions
from .consoles import CALL, substituted, the_integral
from .phrases import SIGN, Phrase, phrase
from .typography import without_layout

# The first reads a formula in the notation; the second also takes plain infix text.
Read = Callable[[Source, Setting], Reading]
_EQUALS = r"(?<![<>!:=])==?(?![>=])|≈|\\(?:approx|simeq)(?![A-Za-z])|\sis\s(?=[-0-9])"
_ASKS = rf"{SIGN}|{CALL}|(?:\bd\}}?\s*|\\,d)(?:[a-zα-ω]|\\[a-z]+)$"
# A name for the integral, such as I_n(a), E[X] or <r>; but Γ(s) is a value.
_LABEL = (
    r"(?!\\?(?:Gamma|zeta|pi|Pi)\b|[Γζπ])(?:\\langle.*rangle|(?:\\[A-Za-z]+\s*)?\\?[^\W\d_]\w*\s*"
    r"(?:\{\0*\})?(?:\s*[_^]\s*(?:\w|\{\0*\}|\\[a-z]+))*'?\s*(?:(?:\\left)?[(\[]\0*[)\]])?)"
)
_UNCHECKED = "The other side of the equation was not checked"
_CONSTANTS = ("C", "c", "K", "const", "constant", "C_1", "C1", "k")


class _Question:
    def __init__(self, read: Read, read_aside: Read, syntax: str, setting: Setting) -> None:
        self.read, self.read_aside, self.setting = read, read_aside, setting
        self.reading = Reading(TRUE, (), syntax)

    def note(self, sentence: str) -> None:
        self.reading = self.reading._replace(notes=(*self.reading.notes, sentence))

    def aside(self, text: Source) -> Reading:
        """A limit or a condition, in which the formula's symbols keep their meaning."""
        symbols = {*self.setting.symbols, *self.reading.term.free}
        reading = self.read_aside(text, self.setting._replace(variable="", symbols=symbols))
        self.reading = self.reading.joined(reading._replace(conditions=()))
        return reading

    def value(self, text: Source) -> Term:
        if (reading := self.aside(text)).conditions or reading.term == TRUE:
            raise text.refusal("expected a value, not a condition,")
        return reading.term

    def name(self, text: Source) -> str:
        if len(text) == 1 and text.isascii():
            return str(text)
        if (term := self.value(text)).op != "sym":
            raise text.refusal(f"{text[:30]!r} cannot be a variable")
        return term.key

    def limited(self, term: Term, ranges: dict[str, tuple[Term, Term]]) -> Term:
        """With each range given to its integral, and taken out of `ranges`."""

        def part(factor: Term) -> Term:
            if factor.op != "Integral" or factor.args[2:]:
                return factor
            body, variable = factor.args
            limits = ranges.pop(variable.key, None) or ranges.pop("", ())
            return bound("Integral", self.limited(body, ranges), variable, *limits)

        return mul(*map(part, factors(term)))

    def formula(self, text: Source, parts: Phrase) -> None:
        names = [self.name(r.variable) if r.variable else "" for r in parts.ranges]
        named = self.name(parts.variable) if parts.variable else next(filter(None, names), "")
        if parts.asks.split(" ")[0] in INFIX and not re.search(r"(?<!e)x", text):
            named = named or "t"
        if len(set(names)) < len(names) or (len(names) > 1 and "" in names):
            raise parts.ranges[1].lower.refusal(
                "say which variable each range is of, as in y = 0 to 1,"
            )
        self.setting = self.setting._replace(
            variable=named or self.setting.variable, is_spoken=bool(parts.asks or parts.ranges)
        )
        if (
            len(names) > 1
            and re.search(r"d[a-z]\s*(?:\\,)?\s*d[a-z]$", text)
            and not re.search(SIGN, text)
        ):
            text = text.spliced(0, 0, "∫" * len(names) + " ")
        elif self.reading.syntax in ("maxima", "mathematica") and (
            found := re.search(r"\sd([a-z])$", text)
        ):
            text, named = text.part(0, found.start()), found[1]
            self.setting = self.setting._replace(variable=named, is_spoken=True)
        self.reading = self.read(text, self.setting).joined(self.reading)
        term, variable = self.reading.term, self.setting.variable or "x"
        if term == TRUE:
            return
        for end in (end for r in parts.ranges for end in r[1:] if re.fullmatch("[a-z]{3,}", end)):
            if self.value(end).op == "sym" and not is_letter(end) and end not in term.free:
                raise end.refusal(f"expected a limit, but found the word {end[:30]!r}")
        if parts.asks and term.op == "sym" and not is_letter(term.key):
            raise text.refusal(f"expected a formula, but found the word {term.key[:30]!r}")
        ranges = {
            name: (self.value(r.lower), self.value(r.upper))
            for name, r in zip(names, parts.ranges, strict=True)
        }
        if parts.asks.split(" ")[0] in INFIX:
            term = self.transform(text, term, parts.asks)
        elif not term.has("Integral") and (self.setting.is_spoken or named):
            inner_first = sorted(
                ranges, key=lambda n: any(n in end.free for ends in ranges.values() for end in ends)
            )
            for name in inner_first or [""]:
                term = bound("Integral", term, symbol(name or variable))
        term = self.limited(term, ranges) if ranges else term
        if ranges:
            raise parts.ranges[0].lower.refusal(
                "these limits belong to no integral that lacks its own"
            )
        self.reading = self.reading._replace(
            term=term, names_variable=self.reading.names_variable or bool(named)
        )
        if parts.asks == "area":
            self.note(
                "The area is read as the integral, in which parts below the axis count as negative."
            )

    def transform(self, text: Source, term: Term, asked: str) -> Term:
        name, _, new = asked.partition(" ")
        old = next((n for n in ("t", self.setting.variable) if n in term.free), "t")
        if name == "fourier":
            cause = (
                "Fourier transforms differ by convention; write the integral, "
                "or fourier(f, t, w) for the kernel exp(-I*w*t),"
            )
            raise text.refusal(cause)
        if (new := new.removesuffix("\\right").strip() or "s") in term.free or not re.fullmatch(
            "[a-z]", new
        ):
            raise text.refusal(f"name the transform's variables, as in {name}(f, t, p),")
        self.reading = self.reading._replace(names_variable=True)
        return defining_integral(INFIX[name], [term, symbol(old), symbol(new)])

    def claim(self, text: Source, is_last: bool) -> None:
        """The other side of an equation, unless it is only a name for the integral."""
        integral = next(iter(self.reading.term.nodes("Integral")), None)
        if integral is None:
            raise text.refusal("expected a value, not a condition,")
        variable, known = integral.args[1].key, self.reading.term.free
        is_name = re.fullmatch(_LABEL, text.outline)
        if is_name and not is_last:
            return
        text = text.replaced(r"\+\s*(?:const(?:ant)?\.?|\\mathrm\{C\})$", "+C")
        try:
            symbols = {*self.setting.symbols, *known, variable}
            reading = self.read(
                text, self.setting._replace(variable=variable, symbols=symbols, is_spoken=False)
            )
        except FormulaError as error:
            if not is_name:
                self.note(f"{_UNCHECKED}: {error}.")
            return
        parts = addends(reading.term)
        if len(integral.args) == 2:
            parts = [part for part in parts if part.key not in _CONSTANTS or part.key in known]
        if reading.term == TRUE or reading.term.has("Integral"):
            return
        if strangers := add(*parts).free - known - {"e"}:
            if not is_name:
                self.note(f"{_UNCHECKED}: {min(strangers)} is not in the integral.")
            return
        self.reading = self.reading.joined(reading)._replace(claim=add(*parts))

    def equation(self, parts: Phrase) -> None:
        text = parts.formula
        sides = [side for side in text.split_at(_EQUALS) if side] or [text]
        asking = [k for k, side in enumerate(sides) if re.search(_ASKS, side)]
        if not asking and (parts.asks or parts.ranges):
            asking = [int(len(sides) > 1 and bool(re.fullmatch(r"y|[fghF]\s*\(.\)", sides[0])))]
        if len(sides) == 1 or not asking:
            self.formula(sides[0] if asking else text, parts)
            return
        self.formula(sides[asking[0]], parts)
        if re.search(r"≈|\\approx|\\simeq", text.outline):
            exact = [
                side for side in text.split_at(r"≈|\\approx|\\simeq")[0].split_at(_EQUALS) if side
            ]
            self.note("An approximate value is not checked.")
            sides = exact[: max(len(exact), asking[0] + 1)]
        others = [
            k
            for k, side in enumerate(sides)
            if k != asking[0] and not re.search(f"{SIGN}|{CALL}", side)
        ]
        if others:
            self.claim(sides[others[-1]], others[-1] > asking[0])


def _with_definitions(parts: Phrase) -> Phrase:
    """A "where f(x) = x^2" is put into the formula."""
    conditions: list[Source] = []
    for text in parts.conditions:
        found = re.search(
            r"(?<![\w\\])([a-zA-Z])\(\0\)\s*=\s*(.+?)(?=$|(?<!\\)[,;]|\sand\s)", text.outline
        )
        if found and (slot := text[found.start() + 2]).isalpha():
            parts = parts._replace(
                formula=substituted(parts.formula, found[1], slot, text.group(found, 2))
            )
            text = text.spliced(*found.span(), " ")
        conditions.append(text)
    return parts._replace(conditions=conditions)


def read_question(
    read: Read, read_aside: Read, text: Source, syntax: str, setting: Setting
) -> Reading:
    assumed: list[Source] = []
    if syntax == "latex":
        text = without_layout(text)
    elif re.search(CALL, text):
        text, assumed = the_integral(text)
    parts = _with_definitions(phrase(text))
    question = _Question(read, read_aside, syntax, setting)
    question.equation(parts)
    stated = [
        c for part in (*assumed, *parts.conditions) for c in read_conditions(question.aside, part)
    ]
    reading = question.reading
    return reading._replace(
        conditions=(*reading.conditions, *stated),
        principal_value=reading.principal_value or parts.principal_value,
    )
