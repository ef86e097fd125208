"""Run the tutorial, and store its outputs in it."""

from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import execute

path = Path(__file__).with_name("tutorial.ipynb")
notebook = nbformat.read(path, as_version=4)
with TemporaryDirectory() as folder:
    execute(notebook, cwd=folder, record_timing=False)
nbformat.write(notebook, path)
