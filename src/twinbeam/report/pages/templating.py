"""The templates in `templates/`. Each kind of document escapes every value that it is given."""

import re
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from twinbeam.inference.paper.tables import CITATION
from twinbeam.report.labels import band_label, sentence
from twinbeam.report.pages.html_tables import as_html_table

_COMMON: dict[str, Any] = {
    "loader": PackageLoader("twinbeam.report.pages"),
    "undefined": StrictUndefined,
    "trim_blocks": True,
    "lstrip_blocks": True,
    "keep_trailing_newline": True,
}


def _as_markdown_text(value: object) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$#~])", r"\\\1", " ".join(str(value).split()))


def html(template: str | list[Any], **values: Any) -> str:
    """Of a list of templates, the first that exists is used."""
    pages = Environment(autoescape=True, **_COMMON)
    pages.globals["citation"] = CITATION
    pages.filters.update(cells=as_html_table, band_label=band_label, sentence=sentence)
    return pages.get_or_select_template(template).render(values)


def markdown(template: str, **values: Any) -> str:
    texts = Environment(finalize=_as_markdown_text, **_COMMON)
    return texts.get_template(template).render(values, citation=CITATION)


def tex(template: str, **values: Any) -> str:
    """Takes only the keys of macros and the names of files. Users' words come through macros."""
    marks: dict[str, Any] = {
        "block_start_string": "<%",
        "block_end_string": "%>",
        "variable_start_string": "<<",
        "variable_end_string": ">>",
        "comment_start_string": "<#",
    }
    return Environment(**marks, **_COMMON).get_template(template).render(values)
