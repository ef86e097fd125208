"""Sphinx's settings for `make docs`.

The source folder is the whole repository, so that links between pages are the same in the site
and in plain Markdown.
"""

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

autodoc_member_order = "bysource"
autodoc_typehints = "none"  # The docstrings give the types, in public names.
default_role = "py:obj"

html_theme = "furo"
html_title = f"twinbeam {release}"
html_show_copyright = False
