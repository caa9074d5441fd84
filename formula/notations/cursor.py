"""A place in a text's tokens, and the refusals and notes that point there."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, ClassVar, NoReturn

from ..core import conditions
from ..core.terms import FormulaError, Term
from .call_checks import MAX_DEPTH, apply, is_value
from .source import Edit, Source
from .tokens import Token, nested, spelled_out, tokenize


class Cursor:
    """`tokens` is reversed, so that the next one is the last."""

    pattern: ClassVar[re.Pattern[str]]
    accented: ClassVar[str] = "{letter}{accent}"  # how a letter such as x̄ is spelled

    def __init__(self, text: str) -> None:
        self.notes: list[str] = []
        self.depth = 0
        self.text = spelled_out(Source(text), self.accented)
        self.all_tokens = self.cut()
        self.tokens = [Token("end", "", len(self.text.rstrip()) + 1), *self.all_tokens[::-1]]

    def ahead(self, count: int) -> str:
        """The texts of so many next tokens, joined."""
        return "".join(token.text for token in self.tokens[: -count - 1 : -1])

    def closer_of(self, opener: int) -> int:
        """The place in the tokens of the bracket that closes the one at this place."""
        return max(0, min((p for p, _, _ in nested(self.tokens, opener - 1)), default=opener) - 1)

    def cut(self) -> list[Token]:
        return tokenize(self.text, self.pattern)

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self, *texts: str) -> Token | None:
        return self.tokens.pop() if self.tokens[-1].text in texts else None

    def expect(self, text: str) -> Token:
        return self.take(text) or self.unexpected(repr(text))

    def is_tight(self, token: Token) -> bool:
        """Whether no space comes before it."""
        return not self.text[token.column - 2].isspace()

    def note(self, sentence: str) -> None:
        if sentence and sentence not in self.notes:
            self.notes.append(sentence)

    def fail(
        self, cause: str, token: Token | None = None, fix: str | list[Edit] | None = None
    ) -> NoReturn:
        """`fix` is what should stand in place of the token, or edits by index into the text."""
        _, text, column = token or self.next
        if isinstance(fix, str):
            command = re.match(r"\\[A-Za-z]+", self.text[column - 1 :])
            length = max(len(text) + 1, command.end()) if command else len(text)
            fix = [Edit(column - 1, column - 1 + length, fix)]
        raise self.text.refusal(cause, column - 1, fix or ())

    def enclosing(
        self, start: Token, more: int = 0, left: str = "(", right: str = ")"
    ) -> list[Edit]:
        """Edits that bracket all from `start` to here, and so many more tokens."""
        end = self.tokens[max(0, len(self.tokens) - 1 - more)].column - 1
        end = len(re.sub(r"(?:\s|\\[,;:! ]|\\right)*$", "", self.text[:end]))
        return [Edit(start.column - 1, start.column - 1, left), Edit(end, end, right)]

    def unexpected(self, wanted: str) -> NoReturn:
        found = "the end" if self.next.kind == "end" else repr(self.next.text[:30])
        lacks_closer = self.next.kind == "end" and wanted in ("')'", "']'", "'}'")
        self.fail(f"expected {wanted} but found {found}", fix=wanted[1] if lacks_closer else None)

    def built(self, token: Token, build: Callable[..., Term], *args: Any) -> Term:
        """Whatever goes wrong in building is told with the token's column."""
        try:
            return build(*args)
        except FormulaError as error:
            self.fail(str(error), token)

    def applied(self, name: str, args: list[Term], token: Token) -> Term:
        return self.built(token, apply, name, args)

    def value(self, term: Term, token: Token) -> Term:
        if term.op not in ("sym", "num", "^", "*", "+") and not is_value(term):
            self.fail("expected a value, not a condition or a list,", token)
        return term

    def truth(self, term: Term, token: Token) -> Term:
        if not conditions.is_condition(term):
            self.fail("expected a condition", token)
        return term

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(f"the formula is nested more than {MAX_DEPTH} deep")

    def finish(self) -> None:
        if self.next.text in (")", "]", "}") and len(self.tokens) == 2:
            self.fail(f"expected an operator but found {self.next.text!r}", fix="")
        if self.next.kind != "end":
            self.unexpected("an operator")
