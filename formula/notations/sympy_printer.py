"""Prints terms as text that both `read` and `sympy.sympify` read back to the same value."""

from __future__ import annotations

from ..core.construction import BINDERS
from ..core.interning import memoized
from ..core.names import is_plain
from ..core.terms import CONSTANTS, HALF, TWO, ZERO, E, Term
from ..presentation.print_order import as_fraction, is_fraction, short_arguments, signed_addends

_INFIX = ("<", "<=", ">", ">=")
_WORDS = {"Eq": "=", "Ne": "!=", "And": "and", "Or": "or"}


class Printer:
    """Infix text, in SymPy's spelling unless a notation overrides it."""

    raised = "**"
    root, exponential = "sqrt({})", "exp({})"

    @memoized
    def text(self, term: Term) -> str:
        op, args = term.op, term.args
        if op == "sym":
            return self.name(term.key)
        if op == "num":
            return term.key
        if op == "const":
            return self.constant(term.key)
        if op == "+":
            text = "".join(
                [(" - " if minus else " + ") + self.text(p) for minus, p in signed_addends(term)]
            )
            return text[3:] if text[1] == "+" else "-" + text[3:]
        if is_fraction(term):
            minus, above, below = as_fraction(term)
            text = "-" * minus + "*".join(map(self.factor, above))
            under = "*".join(map(self.factor, below))
            return text + ("" if not below else f"/{under}" if len(below) == 1 else f"/({under})")
        if op == "^":
            return self.power(*args)
        if op in _INFIX:
            return f"{self.text(args[0])} {op} {self.text(args[1])}"
        return self.call(term)

    @memoized
    def factor(self, term: Term) -> str:
        return f"({self.text(term)})" if term.op == "+" or is_fraction(term) else self.text(term)

    def operand(self, term: Term) -> str:
        is_power = term.op == "^" and term.args[0] != E and term.args[1] != HALF
        return f"({self.text(term)})" if is_power else self.factor(term)

    def power(self, base: Term, exponent: Term) -> str:
        if base == E:
            return self.exponential.format(self.text(exponent))
        if exponent == HALF:
            return self.root.format(self.text(base))
        return self.operand(base) + self.raised + self.operand(exponent)

    def name(self, name: str) -> str:
        return name if is_plain(name) else f"Symbol('{name}')"

    def constant(self, key: str) -> str:
        return key[1:]

    def call(self, term: Term) -> str:
        op, texts = term.op, [self.text(arg) for arg in short_arguments(term)]
        if op == "Tuple":
            return f"({', '.join(texts)}{',' * (len(texts) == 1)})"
        if op == "Piecewise":
            texts = [f"({v}, {case})" for v, case in zip(texts[::2], texts[1::2], strict=True)]
        elif op in BINDERS and len(texts) == 4:
            texts = [texts[0], f"({', '.join(texts[1:])})"]
        return f"{op}({', '.join(texts)})"


_SYMPY = Printer()


def to_text(term: Term) -> str:
    return _SYMPY.text(term)


class _PlainPrinter(Printer):
    def text(self, term: Term) -> str:
        square = term.args[0] if term.op == ">=" and term.args[1] == ZERO else term
        if (
            square is not term
            and square.op == "^"
            and square.args[0].op == "im"
            and square.args[1] == TWO
        ):
            return f"{self.text(square.args[0].args[0])} is complex"
        return super().text(term)

    def name(self, name: str) -> str:
        return name

    def call(self, term: Term) -> str:
        op, args = term.op, term.args
        if op in _WORDS:
            texts = (f"({self.text(a)})" if a.op in ("And", "Or") else self.text(a) for a in args)
            return f" {_WORDS[op]} ".join(texts)
        if op == "Contains" or (op == "Not" and args[0].op == "Contains"):
            member = (args[0] if op == "Not" else term).args[0]
            return f"{self.text(member)} is {'not ' * (op == 'Not')}an integer"
        return super().call(term)


_PLAIN = _PlainPrinter()


def to_plain_text(term: Term) -> str:
    """For people, not for SymPy: a parameter named Q or beta is shown as just that."""
    clashes = any(name in term.free and term.has(CONSTANTS[name]) for name in ("I", "pi"))
    return (_SYMPY if clashes else _PLAIN).text(term)
