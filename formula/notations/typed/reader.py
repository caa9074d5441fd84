"""Reads infix text as people type and paste it, and refuses what it cannot account for."""

from __future__ import annotations

import re
from functools import cached_property
from string import ascii_letters

from ...core.names import GREEK_NAMES, is_letter, spelled_name, stem_and_index
from ...core.terms import (
    CATALAN,
    HALF,
    IMAGINARY,
    INFINITY,
    MINUS_ONE,
    ONE,
    PI,
    ZERO,
    E,
    Term,
    mul,
    symbol,
)
from ..call_checks import CALLABLE, filled, listed
from ..declarations import having
from ..infix_parser import COMPARISONS
from ..letters import NAMED_BY_A_LETTER, Bracket, is_factor
from ..naming import nearest
from ..setting import is_imaginary
from ..sympy_reader import COMMON_FUNCTIONS, Reader, is_euler
from ..tokens import Token, top_level
from ..transforms import INFIX
from .dialects import IN_PRINT, MODULES, NAMES_WITH_FORMS, forms_of
from .integral_calls import INTEGRATORS, read_call

_TOKEN = re.compile(
    r"""\s*(?:(?P<skip>\.doit\(\)|\.(?=[*/^]))
    |(?P<sign>\*\*|<=|>=|==|!=|!!|->|\.\.|[-+*/^()\[\]{},<>=!&|~∈∉∧∨¬;:@°])
    |(?P<imaginary>(?:[0-9]+\.?[0-9]*|\.[0-9]+)[jJ]\b|1im?\b)
    |(?P<number>[0-9]{1,3}(?:[_ ][0-9]{3})+\b(?!\.?[0-9^])
      |(?:[0-9]+(?:_[0-9]+)*(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?:\w+\.)?Symbol\(\s*(?P<quoted>'[^']*'|"[^"]*")\s*\)
    |(?P<derivative>d\s*/\s*d(?:[a-zα-ω]\b|theta\b))
    |(?P<dotted>(?:[A-Za-z]{2,12}\.){1,3}[A-Za-z]\w*|S\.[A-Z]\w*|%[A-Za-z]+)
    |(?P<name>(?:[A-Za-z_][A-Za-z0-9_]*|[α-ωΑ-Ωϕϵϑϱℓħ](?:bar|hat|tilde|dot)?(?:_?[0-9]+|_[A-Za-z])?)'*
      |[∞ⅇⅈℤℝℕℂ√∛∜])
    |(?P<string>'[^']*'|"[^"]*")|(?P<integral>∫)|(?P<stray>\S))""",
    re.VERBOSE,
)
_QUALIFIED = {
    "e": E, "Exp1": E, "i": IMAGINARY, "j": IMAGINARY, "ImaginaryUnit": IMAGINARY, "Half": HALF,
    "One": ONE, "Zero": ZERO, "NegativeOne": MINUS_ONE, "NegativeInfinity": -INFINITY,
    "plusInfinity": INFINITY, "minusInfinity": -INFINITY, "catalan": CATALAN,
}  # fmt: skip
_ANY_CASE = {"pi": PI, "inf": INFINITY, "infinity": INFINITY, "infty": INFINITY}
_FAMILIES = {
    "J": "besselj", "Y": "bessely", "I": "besseli", "K": "besselk", "P": "legendre",
    "H": "hermite", "L": "laguerre", "T": "chebyshevt", "U": "chebyshevu", "E": "expint",
    "Li": "polylog",
}  # fmt: skip
_INDEXED = re.compile(r"(Li|[JYIKPHLTUE])_?([0-9]+|(?<=_)(?:[klmn]|nu|mu))")
_GREEK = "|".join(sorted((n for n in GREEK_NAMES if n not in ("xi", "nu")), key=len, reverse=True))
_PIECE = re.compile(rf"{COMMON_FUNCTIONS}|{_GREEK}|[0-9]+|.")
_SHORT_WORDS = frozenset(
    "am an as at be by do go he if in is it me my no of on or so to up us we the and but not "
    "let get put out for you tax max box fix mix six".split()
)
_MAY_BE_ABNORMAL = re.compile(r"'|[0-9][_ ][0-9]")
_ONLY_PARAMETERS = frozenset(ascii_letters) - set("eijEI")
# Names of functions that no other system, and no habit of print, gives another meaning.
_USUAL_CALL = re.compile(f"a?(?:{COMMON_FUNCTIONS})|Heaviside|bessel.")
_ONLY_OURS = frozenset(filter(_USUAL_CALL.fullmatch, CALLABLE)) - NAMES_WITH_FORMS
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")


class TypedReader(Reader):
    pattern = _TOKEN
    is_wary = True

    def cut(self) -> list[Token]:
        tokens = super().cut()
        return list(map(self.normal, tokens)) if _MAY_BE_ABNORMAL.search(self.text) else tokens

    def normal(self, token: Token) -> Token:
        kind, text, _ = token
        if kind == "name" and text[-1] == "'":
            stem, mark, index = text.rstrip("'").partition("_")
            return token._replace(text=stem + "prime" * text.count("'") + mark + index)
        return token._replace(text=re.sub("[_ ]", "", text)) if kind == "number" else token

    @cached_property
    def is_handwritten(self) -> bool:
        """Whether products are written as on paper, and not as in a program."""
        whole = self.setting.whole
        if not self.setting.is_guessed or self.setting.dialect:
            return False
        looks_written = "*" not in whole and re.search(r"[\^²³√]|[\w)] [\w(]|[0-9][a-z]", whole)
        return bool(self.setting.is_spoken or looks_written or re.search(r"∫|\be\^", whole))

    @cached_property
    def e_is_euler(self) -> bool:
        if is_euler(self.setting.whole or self.text) or self.setting.dialect == "sage":
            return True
        return self.is_handwritten and not re.search(
            r"\b[df]\b(?!\s*[a-z(]|\s*=)", self.setting.whole
        )

    def named(self, token: Token) -> Term:
        kind, name, _ = token
        if self.tokens[-1].text == "(":
            if name in _ONLY_OURS:
                return super().named(token)
        elif name in _ONLY_PARAMETERS:
            return symbol(name) if name in self.symbols else self.parameter(name, token)
        if kind == "imaginary":
            return self.numeral(name.rstrip("jJim"), token) * IMAGINARY
        if kind == "string":
            self.fail("expected a formula, not a string,", token)
        if kind == "derivative":
            return self.differentiated(token, spelled_name(name.split("d", 2)[2]))
        if kind == "dotted":
            return self.qualified(token)
        if kind == "quoted":
            return super().named(token)
        name = self.variant(name)
        if self.next.text == "(" and (called := self.called(name, token, self.setting.dialect)):
            return called
        if name in self.symbols or name == self.variable:
            return super().named(token._replace(text=name))
        return self.uncalled(name, token) or super().named(token._replace(text=name))

    def qualified(self, token: Token) -> Term:
        """np.sinc, S.Half, or FriCAS's %pi."""
        *path, name = token.text.replace("%", "S.").split(".")
        if path[-1] == "norm":
            path, name = ["stats"], f"norm.{name}"
        if path[-1] not in MODULES:
            self.fail(f"unknown name {token.text[:30]!r}", token)
        token = token._replace(kind="name", text=name)
        if self.next.text != "(":
            known = _QUALIFIED.get(name) or _ANY_CASE.get(name.lower())
            if not known and name not in ("E", "I", "oo", "EulerGamma", "Catalan", "GoldenRatio"):
                self.fail(f"unknown constant {name[:30]!r}", token)
            return known or super().named(token)
        return self.called(name, token, MODULES[path[-1]]) or super().named(token)

    def called(self, name: str, token: Token, dialect: str) -> Term | None:
        """The function that a name before a bracket stands for, if SymPy's reader lacks it."""
        place = len(self.tokens) - 1
        count = top_level(self.tokens, place).count(",") + 1
        if name in INFIX or (name in INTEGRATORS and count > 1):
            return read_call(self, token)
        if (form := forms_of(dialect).get((name, count))) and name not in self.symbols:
            return self.built(token, filled, *form, self.bracketed()[0])
        if name in ("diff", "Derivative", "derivative", "Diff"):
            return self.derivative_call(self.bracketed()[0], token)
        if name in ("real_root", "nthroot", "surd") and count == 2:
            return self.surd(*self.bracketed()[0][:2], token=token)
        if name in ("sum", "summation", "Sum") and count in (2, 4):
            return self.applied("Sum", self.bracketed()[0], token)
        if name == "cbrt" and self.is_handwritten and count == 1:
            return self.odd_root(self.atom(), ONE / 3, token)
        if name == "root" and count == 1:
            return self.applied("sqrt", self.bracketed()[0], token)
        if name == "assume":
            return self.assumption(token)
        if name == "sinc":
            self.note("sinc(x) is read as sin(x)/x.")
        bracket = Bracket.at(self.tokens, place)
        if name in self.symbols or name == self.variable or count > 1:
            return None
        if found := _INDEXED.fullmatch(name):
            if bracket.has_sum and found[1] not in ("J", "Y", "I", "K", "Li"):
                cause = f"{name} may be a constant or a function: write * for a product,"
                self.fail(cause, token, f"{name}*")
            order = type(self)(found[2]).formula()
            return self.applied(_FAMILIES[found[1]], [order, *self.bracketed()[0]], token)
        if name in NAMED_BY_A_LETTER and self.names_function(name, token, bracket):
            return self.applied(NAMED_BY_A_LETTER[name][0], self.bracketed()[0], token)
        return None

    def assumption(self, token: Token) -> Term:
        """assume(a > 0), or assume(n, 'integer')."""
        if len(self.tokens) > 5 and (self.tokens[-3].text, self.tokens[-5].text) == (",", ")"):
            name, quality = self.tokens[-2], self.tokens[-4]
            del self.tokens[-5:]
            stated = having(quality.text.strip("'\""), self.named(name))
            return self.applied("And", stated, token)
        return self.applied("And", self.bracketed()[0], token)

    def uncalled(self, name: str, token: Token) -> Term | None:
        """A constant or a function that SymPy does not know by this name."""
        if name.lower() in _ANY_CASE and (len(name) > 2 or name.isupper()):
            return _ANY_CASE[name.lower()]
        if name in ("i", "j") and self.setting.is_guessed and self.is_unit(name):
            self.note(f"{name} is read as the imaginary unit.")
            return IMAGINARY
        if name == "gamma" and self.setting.dialect == "maple" and self.next.text != "(":
            self.note("gamma is read as a parameter; write EulerGamma for Euler's constant.")
        if name != name.lower() and re.fullmatch(f"{COMMON_FUNCTIONS}|abs", name.lower()):
            return None if name in CALLABLE else self.bare_call(name.lower(), token)
        takes_argument = self.starts_factor() or self.next.kind == "number"
        if (name, 1) in IN_PRINT and takes_argument:
            return self.built(token, filled, *IN_PRINT[name, 1], self.arguments(token))
        self.refuse_lost_power(name, token)
        return None

    def refuse_lost_power(self, name: str, token: Token) -> None:
        """x2 is what is left of x² in text copied from a page, unless x0 or x1 is there too."""
        if not self.is_handwritten or name[:-1] != self.variable or name[-1] not in "23456789":
            return
        if not re.search(rf"\b{self.variable}_?[01]\b", self.setting.whole):
            meant = name[:-1] + ("*" if self.next.text == "^" else "^") + name[-1]
            self.fail(f"write {meant}, or {name[:-1]}_{name[-1]} for a parameter,", token, meant)

    def is_unit(self, letter: str) -> bool:
        whole = self.setting.whole
        if re.search(rf",\s*\(?\s*{letter}\s*[,)]", whole):  # an index or a variable
            return False
        is_usual = letter == "i" and (
            self.is_handwritten or self.setting.dialect in ("sage", "matlab")
        )
        return (is_usual and not re.search(r"\bg\b.*\bh\b", whole)) or is_imaginary(letter, whole)

    def word(self, name: str, token: Token) -> Term | None:
        if name == "Int" and self.next.text == "(":
            name = "int"
        if term := super().word(name, token):
            return term
        if self.next.text == "(" and not is_letter(name):
            meant = nearest(name, [*CALLABLE, *INTEGRATORS, *INFIX])
            is_product = Bracket.at(self.tokens, len(self.tokens) - 1).has_sum and not meant
            self.fail(f"unknown function {name[:30]!r}", token, f"{name}*" if is_product else meant)
        return None

    def pieces(self, name: str, after: str) -> list[str]:
        """On paper, ax and npix are products too."""
        if len(pieces := super().pieces(name, after)) > 1 or not self.is_handwritten:
            return pieces
        split = _PIECE.findall(name)
        if not name.isalpha() or is_letter(name) or not self.is_product(name, split):
            return pieces
        return [*split[:-1], "ⅇ"] if split[-1] == "e" and after == "^" else split

    def is_product(self, name: str, split: list[str]) -> bool:
        """Of the word just taken, which would fall into these pieces."""
        before = self.text[: self.next.column - 1].rstrip().removesuffix(name)
        after, count = self.next.text, sum(len(piece) == 1 for piece in split)
        is_apart = before[-1:] in " " and (not after or not self.is_tight(self.next))
        is_word = name.lower() in _SHORT_WORDS and (is_apart or len(name) > 2)
        if is_word or count > 3 or name in ("pie", "ex") or after == "*" or before.endswith("*"):
            return False
        if count == 3 and self.starts_factor() and nearest(name, CALLABLE):
            return False
        if any(re.fullmatch(COMMON_FUNCTIONS, piece) for piece in split):  # but asinx is ambiguous
            return split[0] != "a" and (self.variable in split or after == "(")
        is_among_letters = before[-1:].isdigit() or self.starts_factor() or self.alone & set(name)
        return self.variable in split or "pi" in split or bool(len(name) == 2 and is_among_letters)

    def multiplies(self, name: str) -> bool:
        if not is_letter(name):
            return False
        bracket = Bracket.at(self.tokens, len(self.tokens) - 1)
        if name == self.variable:
            return not bracket.has_list
        return is_factor(stem_and_index(name)[0], bracket, name in self.alone)

    def exponent_of(self, base: Term, token: Token) -> Term:
        """e^2x is e^(2x), and x^1/2 is refused."""
        start = self.tokens[-1]
        exponent = self.exponent(token)
        if token.text != "^" or self.text[self.next.column - 2] in ")}":
            return exponent
        is_pure = not exponent.free or base == E
        while (
            is_pure and not base.free and self.variable not in exponent.free and self.is_attached()
        ):
            if base != E and self.next.text != self.variable:
                break
            if base != E:
                self.fail("put the exponent in brackets", token, self.enclosing(start, 1))
            exponent *= self.exponent(token)
            self.note("The exponent is read as running on: e^2x is e^(2x).")
        is_doubtful = exponent in (ONE, MINUS_ONE) or (base == E and start.text == "-")
        if is_doubtful and re.match(r"/[0-9]", self.ahead(2)) and self.is_tight(self.next):
            self.fail("put the exponent in brackets", token, self.enclosing(start, 2))
        return exponent

    def is_attached(self) -> bool:
        """Whether a letter follows without a space."""
        kind, text, _ = self.next
        starts_call = text in CALLABLE - GREEK_NAMES or re.match(COMMON_FUNCTIONS, text)
        return kind == "name" and self.is_tight(self.next) and not starts_call

    def divisor(self, dividend: list[Term]) -> list[Term]:
        """1/x(x + 1) is refused; 1/2x is x/2; in an exponent, x^2/2a divides by 2a."""
        start, parts = self.next, super().divisor(dividend)
        if not (self.starts_factor() and self.is_tight(self.next)):
            return parts
        if dividend[-1].op == parts[-1].op == "num":
            self.note("A fraction of two numbers is a factor: 1/2x is read as x/2.")
            return parts
        is_monomial = bool(self.exponents)
        while self.starts_factor() and self.is_tight(self.next):
            is_monomial &= self.next.kind == "name"
            parts += self.signed()
        if not is_monomial or any(self.variable in part.free for part in parts):
            self.fail("it is unclear where the divisor ends", start, self.enclosing(start))
        return parts

    def arguments(self, token: Token) -> list[Term]:
        start = self.next
        if start.text == "(":
            args = super().arguments(token)
            lacks_variable = (
                len(args) == 1 and args[0].op == "+" and self.variable not in args[0].free
            )
            if (
                token.text in _CIRCULAR
                and lacks_variable
                and self.next.text == (self.variable or None)
            ):
                self.fail("it is unclear where the argument ends", start, self.enclosing(start, 1))
            return args
        self.beside = start.column
        args = super().arguments(token)
        self.refuse_divided_argument(start)
        is_sum = re.match(r"[-+][0-9]", self.ahead(2)) or (
            args[0] == ONE and self.next.text in ("+", "-")
        )
        is_sum = is_sum or (
            token.text == "sqrt" and args[0].op == "num" and self.next.text in ("+", "-")
        )
        if is_sum and self.is_tight(self.next) and not self.is_tight(start):  # sqrt 1-x^2
            self.take("+", "-")
            self.product()
            self.fail("it is unclear where the argument ends", start, self.enclosing(start))
        return args

    def bare_call(self, name: str, token: Token) -> Term:
        if self.next.kind == "end" or self.next.text in (*COMPARISONS, "*", "/", ")"):
            self.fail(f"{name} needs an argument", token)
        return super().bare_call(name, token)

    def raised(self, base: Term) -> Term:
        if self.tokens[-1].text not in ("**", "^", "!", "!!", "°"):
            return base
        return super().raised(mul(base, PI) / 180 if self.take("°") else base)

    def atom(self) -> Term:
        token = self.tokens[-1]
        if token.kind == "number" and len(self.tokens) > 3 and not (self.nesting or self.in_list):
            comma, digits = self.tokens[-2], self.tokens[-3]
            if comma.text == "," and digits.kind == "number" and self.is_tight(digits):
                is_group = len(digits.text) == 3 and token.text != "0"
                self.fail("write a number without a comma", comma, "" if is_group else ".")
        if token.kind == "number" and "e" in token.text and self.is_handwritten:
            after = self.tokens[-2]
            if after.text == self.variable and self.is_tight(after):  # 2e-3x has lost its ^
                self.fail("write e^(…) for an exponential, or * after a number,", token)
        if token.text == "{":  # no list here
            items, is_list = self.bracketed()
            return listed(*items) if is_list else items[0]
        return super().atom()


READER = TypedReader
