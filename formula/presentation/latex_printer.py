"""Prints a presentation tree as LaTeX, for use with amsmath and amssymb."""

from __future__ import annotations

import re

from ..core.interning import memoized
from ..core.terms import Term
from .tree import COMMANDS, Node
from .typesetting import typeset

_SPELLED = {
    **{sign: "\\" + name for sign, name in COMMANDS.items()},
    **{sign: rf"\mathbb{{{name}}}" for sign, name in zip("ℕℤℝℂℚ", "NZRCQ", strict=True)},
    "⋰": r"\cdot^{\cdot^{\cdot}}", "^": r"\wedge", "~": r"\sim", "ο": "o",
}  # fmt: skip
_KNOWN_NAMES = frozenset(
    "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln lg arg "
    "lim max min sup inf det gcd deg dim".split()
)
_ENVIRONMENTS = {"(": "pmatrix", "[": "bmatrix", "{": "Bmatrix", "|": "vmatrix", "‖": "Vmatrix"}
_IN_TEXT = {
    **{c: "\\" + c for c in "#$%&_{}"},
    "\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}",
}  # fmt: skip
_FORMS = {
    "mspace": r"\quad", "msub": "{}_{{{}}}", "msup": "{}^{{{}}}", "msubsup": "{}_{{{}}}^{{{}}}",
    "mfrac": r"\frac{{{}}}{{{}}}", "binomial": r"\binom{{{}}}{{{}}}", "msqrt": r"\sqrt{{{}}}",
    "mroot": r"\sqrt[{1}]{{{0}}}", "fenced": r"\left{}{}\right{}", "overline": r"\overline{{{}}}",
    "braced": "{{{}}}",
}  # fmt: skip
_TALL = ("mfrac", "binomial", "mtable")
_SPACED = "=+-±∓×·≠<>≤≥≈∼≡→∈∉"


def latex_text(text: str) -> str:
    return "".join(_IN_TEXT.get(character, character) for character in text)


def _sign(node: Node) -> str:
    """Of an operator, with or without scripts."""
    return _sign(node.children[0]) if node.tag.startswith("msu") else node.text * (node.tag == "mo")


def _row(nodes: tuple[Node, ...]) -> str:
    """A row as it was read from a page: pairs its brackets and spaces its signs."""
    texts = [_latex(node) for node in nodes]
    opened: list[int] = []
    for k, sign in enumerate(map(_sign, nodes)):
        in_modulus = bool(opened) and _sign(nodes[opened[-1]]) == "|"
        if sign in ("(", "[", "{") or (sign == "|" and not in_modulus):
            opened.append(k)
        elif (sign in (")", "]", "}") and opened and not in_modulus) or sign == "|":
            start = opened.pop()
            if any(node.tag in _TALL for node in nodes[start:k]):
                texts[start], texts[k] = r"\left" + texts[start], r"\right" + texts[k]
        elif sign in (")", "]", "}"):
            opened.clear()  # the bar was no modulus
    joined = ""
    for k, (node, text) in enumerate(zip(nodes, texts, strict=True)):
        is_infix = k > 0 and node.tag == "mo" and node.text in _SPACED
        is_infix = is_infix and _sign(nodes[k - 1]) not in tuple(_SPACED + "([{,")
        is_apart = re.search(r"(\\[A-Za-z]+|[},])$", joined) and (
            text[:1].isalnum() or text[:1] == "\\"
        )
        is_apart = is_apart or (node.tag == "mn" and joined[-1:].isdigit())
        is_differential = text == "d" and k and nodes[k + 1 :] and nodes[k + 1].tag == "mi"
        is_apart = is_apart or (is_differential and joined[-1:] not in " ([")
        joined += f" {text} " if is_infix else " " * bool(is_apart) + text
    return joined.strip()


def _table(node: Node) -> str:
    name = "cases" if len(node.text) == 1 else _ENVIRONMENTS[node.text[0]]
    rows = (" & ".join(map(_latex, row.children)) for row in node.children)
    return rf"\begin{{{name}}} " + r" \\ ".join(rows) + rf" \end{{{name}}}"


@memoized
def _latex(node: Node) -> str:
    tag, text = node.tag, node.text
    if tag == "group":
        return node.spelling.join(map(_latex, node.children))
    if node.spelling:
        return node.spelling
    if tag == "mtable":
        return _table(node)
    if tag in ("mrow", "mtd"):
        return rf"\hdotsfor{{{node.columns}}}" if node.columns > 1 else _row(node.children)
    if tag == "mi" and len(text) > 1:
        return "\\" + text if text in _KNOWN_NAMES else rf"\operatorname{{{latex_text(text)}}}"
    if tag in ("mi", "mo", "mn"):
        return text.replace(",", "{,}") if tag == "mn" else _SPELLED.get(text, text)
    parts = list(map(_latex, node.children))
    if tag == "accent":
        return f"\\{text}{{{parts[0]}}}"
    if tag.startswith("msu") and parts[0] in ("'", ""):
        parts[0] = f"{{{parts[0]}}}"
    if tag in ("msup", "msubsup") and set(parts[-1]) == {"'"}:
        return parts[0] + parts[-1] + (f"_{{{parts[1]}}}" if tag == "msubsup" else "")
    return rf"\text{{ {latex_text(text)} }}" if tag == "mtext" else _FORMS[tag].format(*parts)


def to_latex(term: Term | Node) -> str:
    return _latex(typeset(term) if isinstance(term, Term) else term)
