"""Whether this machine can compile the manuscript. The workflow asks before it plans its jobs."""

import shutil
import subprocess

_NEEDED = ("mnras.cls", "mnras.bst", "txfonts.sty")
REMEDY = "on Debian, install texlive-publishers, texlive-science and texlive-fonts-recommended"


def can_compile() -> bool:
    if not all(map(shutil.which, ("pdflatex", "bibtex", "kpsewhich"))):
        return False
    found = subprocess.run(["kpsewhich", *_NEEDED], capture_output=True, check=False)
    return len(found.stdout.splitlines()) == len(_NEEDED)
