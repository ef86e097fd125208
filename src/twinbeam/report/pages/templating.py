"""The templates in `templates/`. Each kind of document escapes every value that it is given."""

import re
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from twinbeam.inference.paper.claims import listed
from twinbeam.inference.paper.tables import CITATION
from twinbeam.inference.posterior.systematic import MEASURED
from twinbeam.report.captions import read_caption
from twinbeam.report.labels import band_label, sentence
from twinbeam.report.pages.html_tables import html_tables
from twinbeam.report.tables import latex

_COMMON: dict[str, Any] = {
    "loader": PackageLoader("twinbeam.report.pages"),
    "undefined": StrictUndefined,
    "trim_blocks": True,
    "lstrip_blocks": True,
    "keep_trailing_newline": True,
}


def _as_markdown_text(value: object) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$#~])", r"\\\1", " ".join(str(value).split()))


def html(template: str | list[Any], folder: Path = Path(), **values: Any) -> str:
    """Of a list of templates, the first that exists is used. The page will lie in `folder`."""
    pages = Environment(autoescape=True, **_COMMON)
    pages.globals.update(citation=CITATION, systematic_error=MEASURED)
    pages.globals["caption_of"] = lambda figure: read_caption(folder / f"{figure}.png")
    pages.filters.update(html_tables=html_tables, band_label=band_label, sentence=sentence)
    return pages.get_or_select_template(template).render(values)


def markdown(template: str, **values: Any) -> str:
    texts = Environment(finalize=_as_markdown_text, **_COMMON)
    return texts.get_template(template).render(values, citation=CITATION)


def tex(template: str, **values: Any) -> str:
    """Users' words must come through macros, or through the filter `prose`."""
    marks: dict[str, Any] = {
        "block_start_string": "<%",
        "block_end_string": "%>",
        "variable_start_string": "<<",
        "variable_end_string": ">>",
        "comment_start_string": "<#",
    }
    documents = Environment(**marks, **_COMMON)
    documents.filters.update(prose=latex.prose, listed=listed)
    return documents.get_template(template).render(values)
