"""Whether this machine can compile the manuscript. The workflow asks before it plans its jobs."""

import shutil
import subprocess

_NEEDED = ("mnras.cls", "txfonts.sty")
REMEDY = "on Debian, install texlive-publishers, texlive-science and texlive-fonts-recommended"


def can_compile() -> bool:
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        return False
    found = subprocess.run(["kpsewhich", *_NEEDED], capture_output=True, check=False)
    return len(found.stdout.splitlines()) == len(_NEEDED)
