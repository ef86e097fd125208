"""Sphinx's settings for `make docs`.

The source folder is the whole repository, so that links between pages are the same in the site
and in plain Markdown.
"""

import re
from typing import Any

from sphinx.application import Sphinx

from twinbeam import __version__

project = "twinbeam"
release = __version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_external_toc",
    "sphinx-mathjax-offline",  # Equations are typeset without a network too.
]

external_toc_path = "docs/contents.yaml"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*", "*/README.md"]
# Sphinx would otherwise walk through all of these.
exclude_patterns = [".*", "build", "logs", "resources", "results/*/*", "src", "tests"]

myst_enable_extensions = ["dollarmath", "html_image"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # `make tutorial` stores the outputs, which need data and minutes.

autodoc_default_options = {"members": True, "inherited-members": True, "member-order": "bysource"}
autodoc_typehints = "none"  # The docstrings give the types, in public names.
default_role = "py:obj"

html_theme = "furo"
html_title = f"twinbeam {release}"
html_show_copyright = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]


def _link_pages(*event: Any) -> None:
    """Docstrings name pages by their paths, which suits `help()`. The site links to them."""
    lines = event[-1]
    lines[:] = [re.sub(r"\bdocs/(\w+)\.md", r":doc:`/docs/\1`", line) for line in lines]


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _link_pages)
