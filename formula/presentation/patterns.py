r"""Builds trees from the short LaTeX patterns of the functions' records, such as `J_{#1}(#2)`."""

from __future__ import annotations

import re
import unicodedata

from ..core.interning import memoized
from ..core.names import VARIANTS
from .tree import COMMANDS, Node, built, group, scripted

_TOKEN = re.compile(
    r"#\d|\s*(?:\\(?:text|math\w+|operatorname)\{[^{}]*\}|\\[A-Za-z]+|\\.|\d+|[^#\s])\s*"
)
_SIGNS = {
    **{"\\" + name: sign for sign, name in COMMANDS.items()},
    **{"\\" + name: letter for letter, (name, _) in VARIANTS.items()},
    r"\cdot": "⋅", r"\le": "≤", r"\ge": "≥", r"\ne": "≠",
}  # fmt: skip
_STYLED = {"Z": "ℤ", "R": "ℝ", "C": "ℂ"}
_BOLD_A = 0x1D400
_ARITIES = {r"\frac": ("mfrac", 2), r"\binom": ("binomial", 2), r"\sqrt": ("msqrt", 1)}
_ARITIES[r"\overline"] = "overline", 1


@memoized
def leaf(spelling: str) -> Node:
    """The node for one LaTeX token. Spaces around the token are kept for LaTeX alone."""
    token = spelling.strip()
    command, _, argument = token.removesuffix("}").partition("{")
    text = _SIGNS.get(argument or token, argument or token)
    if command == r"\text":
        return Node("mtext", text, spelling=spelling)
    if token in (r"\,", r"\quad"):
        return Node("mspace", "0.1667em" if token == r"\," else "1em", spelling=spelling)
    if command == r"\mathbb":
        text = _STYLED.get(text, text)
    elif command == r"\mathbf":
        text = chr(_BOLD_A + ord(text) - ord("A"))
    elif command == r"\mathcal":
        family = "" if text in "BEFHILMR" else "MATHEMATICAL "
        text = unicodedata.lookup(f"{family}SCRIPT CAPITAL {text}")
    elif command == r"\operatorname" or (text.startswith("\\") and len(text) > 2):
        return Node("name", text.lstrip("\\"), spelling=spelling, is_upright=len(text) == 1)
    tag = "mn" if text.isdigit() else "mi" if argument or text.isalpha() or text == "∞" else "mo"
    is_upright = command in (r"\mathrm", r"\mathbb") or (token in _SIGNS and text.isupper())
    return Node(tag, text.replace(r"\_", "_"), spelling=spelling, is_upright=is_upright)


def filled(pattern: str, *arguments: Node) -> Node:
    """The pattern's tree with `#1`, `#2`, ... filled in. Round brackets grow to fit."""

    def complete(node: Node) -> Node:
        if node.tag == "blank":
            return arguments[int(node.text) - 1]
        if not node.children:
            return node
        return Node(node.tag, "", tuple(map(complete, node.children)), spelling=node.spelling)

    return complete(_tree(pattern)) if arguments else _tree(pattern)


@memoized
def _tree(pattern: str) -> Node:
    tokens: list[str] = _TOKEN.findall(re.sub(r"(?<!\\left)\(", r"\\left(", pattern))[::-1]

    def upcoming() -> str:
        return tokens[-1].strip() if tokens else ""

    def row() -> Node:
        items: list[Node] = []
        while upcoming() not in ("", "}", ")", r"\right"):
            base, scripts = atom(), {}
            while (mark := upcoming()) in ("_", "^"):
                tokens.pop()
                scripts[mark] = atom()
            items.append(scripted(base, scripts.get("_"), scripts.get("^")))
        return group(*items)

    def atom() -> Node:
        token, spelling = upcoming(), tokens.pop()
        if token == "{":
            inner, _ = row(), tokens.pop()
            return inner
        if token == r"\left":
            opener, inner = leaf(tokens.pop()), row()
            if upcoming() == r"\right":
                tokens.pop()
            return built("fenced", opener, inner, leaf(tokens.pop()))
        if token in _ARITIES:
            tag, arity = _ARITIES[token]
            return built(tag, *(atom() for _ in range(arity)))
        return Node("blank", token[1]) if token[0] == "#" else leaf(spelling)

    return row()
