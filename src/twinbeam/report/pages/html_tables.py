"""Our LaTeX tables as HTML, so that a page lays each out as the manuscript does."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup
from pylatexenc import latexwalker
from pylatexenc.latex2text import LatexNodes2Text
from pylatexenc.macrospec import MacroSpec

_ARGUMENTS = {"multicolumn": "{{{", "parbox": "[{{", "rule": "[{{", "caption": "{"}
_ARGUMENTS |= {"setlength": "{{", "mbox": "{"}
_CONTEXT = latexwalker.get_default_latex_context_db()
_CONTEXT.add_context_category(
    "tables", [MacroSpec(name, given) for name, given in _ARGUMENTS.items()], prepend=True
)
_TAGS = {"emph": "em", "texttt": "code", "parbox": "span", "mbox": "span"}
"""These show their last argument."""
_SIGNS = {"diamond": "⋄", "dag": "†", "ddag": "‡", "le": "≤ ", "rule": "", "phi": "φ"}
_SCRIPTS = {"^": "sup", "_": "sub"}
_BOTH_SCRIPTS = re.compile("<sup>[^<]*</sup><sub>[^<]*</sub>(?!</span>)")
_ALIGNMENTS = {"l": "left", "p": "left", "c": "center", "r": "right"}
_PLAIN = LatexNodes2Text()

Nodes = Sequence[Any]


class Cell(NamedTuple):
    content: Markup
    span: int
    alignment: str


class HtmlTable(NamedTuple):
    caption: Markup
    groups: list[list[list[Cell]]]
    """The rows between each two rules. The first group is the head, if there are others."""
    notes: list[Markup]


def html_tables(tex: str) -> list[HtmlTable]:
    """One for each that `latex.table` made."""
    nodes = latexwalker.LatexWalker(tex, _CONTEXT).get_latex_nodes()[0]
    return [_table(node.nodelist) for node in nodes if _name(node) == "table*"]


def _name(node: Any) -> str:
    """Of a macro or an environment."""
    return getattr(node, "macroname", getattr(node, "environmentname", ""))


def _split(nodes: Nodes, mark: str) -> list[list[Any]]:
    parts: list[list[Any]] = [[]]
    for node in nodes:
        if node.latex_verbatim().partition("[")[0].strip() == mark:
            parts.append([])
        else:
            parts[-1].append(node)
    return parts


def _arguments(node: Any) -> list[Any]:
    return [given for given in node.nodeargd.argnlist if given]


def _table(nodes: Nodes) -> HtmlTable:
    named = {_name(node): node for node in nodes}
    columns = re.sub(r"\{.*?\}|\|", "", _arguments(named["tabular"])[0].latex_verbatim()[1:-1])
    groups = [
        [list(_cells(row, columns)) for row in _split(group, r"\\")[:-1]]
        for group in _split(named["tabular"].nodelist, r"\hline")
    ]
    notes = (_html(note).strip() for note in _split(nodes, r"\par")[1:])
    caption = _html(_arguments(named["caption"]))
    return HtmlTable(caption, list(filter(None, groups)), list(filter(None, notes)))


def _cells(row: Nodes, columns: str) -> Iterator[Cell]:
    for nodes in _split(row, "&"):
        span, letter = 1, columns[0]
        for node in nodes:
            if _name(node) == "multicolumn":
                count, kind, *nodes = _arguments(node)
                span, letter = int(_html([count])), _html([kind]).strip("|")
        columns = columns[span:]
        yield Cell(_html(nodes).strip(), span, _ALIGNMENTS[letter])


def _html(nodes: Nodes, mathematics: bool = False) -> Markup:
    pieces: list[str] = []
    for node in nodes:
        mathematics = mathematics and _name(node) != "rm"
        pieces += _pieces(node, mathematics)
    for k in reversed(range(len(pieces) - 1)):
        if mathematics and (tag := _SCRIPTS.get(pieces[k])):
            if pieces[k + 1] == "∘":
                pieces[k : k + 2] = ["°"]
            else:
                pieces[k : k + 2] = [_tagged(tag, pieces[k + 1])]
    joined = str(Markup().join(pieces))
    return Markup(_BOTH_SCRIPTS.sub(r'<span class="scripts">\g<0></span>', joined))


def _pieces(node: Any, mathematics: bool) -> list[str]:
    """What a script can be made of: in mathematics, each character is a piece."""
    name = _name(node)
    if hasattr(node, "chars"):
        if mathematics:
            return [_tagged("var", c) if c.isalpha() else c for c in node.chars.replace("-", "−")]
        return [re.sub(r"\(U\+([0-9A-F]{4,5})\)", lambda code: chr(int(code[1], 16)), node.chars)]
    if hasattr(node, "nodelist"):
        return [_html(node.nodelist, mathematics or hasattr(node, "displaytype"))]
    if name in _TAGS:
        return [_tagged(_TAGS[name], _html(_arguments(node)[-1:]))]
    sign = _SIGNS.get(name, _PLAIN.nodelist_to_text([node]))
    return [f"\N{THIN SPACE}{sign}\N{THIN SPACE}" if name in ("sin", "cos", "ln", "pm") else sign]


def _tagged(tag: str, content: str) -> Markup:
    return Markup(f"<{tag}>{{}}</{tag}>").format(content)
