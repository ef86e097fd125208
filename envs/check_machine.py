"""Says at once where `make` could not install: check_machine.py [all]. Any Python 3 runs it."""

import platform
import subprocess
import sys

CONDA = "conda create -n twinbeam -c conda-forge python=3.13 {}&& conda activate twinbeam"


def obstacle(python: tuple, machine: str, macos: tuple, compiler: bool, everything: bool) -> str:
    """`macos` is its version, or empty. `everything` adds fermipy's packages."""
    arm = machine in ("arm64", "aarch64")
    other_python = "Run make PYTHON=/path/to/another, or first: " + CONDA.format("")
    if python < (3, 11):
        return "twinbeam needs Python 3.11 or later. " + other_python
    if python >= (3, 14) and macos and not arm:
        return "on an Intel Mac, or under Rosetta, Numba needs Python 3.11 to 3.13. " + other_python
    if python >= (3, 14) and not compiler:
        return "from Python 3.14 on, Snakemake's immutables needs a C compiler. " + other_python
    has_wheels = macos >= (14 if arm else 13,) if macos else not arm
    if everything and not (has_wheels or compiler):
        remedy = "Install one, or first: " + CONDA.format("compilers ")
        return "fermipy's packages have no wheels for this machine, and need a compiler. " + remedy
    return ""


if __name__ == "__main__":
    version = tuple(int(part) for part in platform.mac_ver()[0].split(".") if part)
    # A Mac has a cc even where it has no compiler.
    works = subprocess.call("${CC:-cc} --version >/dev/null 2>&1", shell=True) == 0
    words = obstacle(sys.version_info[:2], platform.machine(), version, works, "all" in sys.argv)
    sys.exit("error: " + words if words else 0)
