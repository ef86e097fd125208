"""Numba options, and a compile cache that parallel jobs can share."""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from twinbeam.cache import cache_folder
from twinbeam.locks import taking_turns
from twinbeam.model.parameters import MODELS
from twinbeam.model.table import TABLE

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath. With it, freshly compiled code rounds otherwise than its cached copy, and a search
# magnifies the last bit into another minimum. Hot loops ask for `fused` operations themselves.
# The kernels allocate nothing, and so need no reference counts, which cost more than a short loop.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_INNER = {**_OPTIONS, "no_cpython_wrapper": True}


def scalar(function: Function) -> Function:
    """Compile a function that must melt into its caller's loop for that loop to vectorise."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def pasted(function: Function) -> Function:
    """Paste a function into its callers before anything is optimised.

    No other can return a slice, or have a loop unrolled for its caller's constants.
    """
    return cast(Function, numba.njit(inline="always", **_INNER)(function))


def inner(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    return cast(Function, numba.njit(**_INNER)(function))


def entry(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    directory = cache_directory()
    settings: Any = numba.config
    users_choice, settings.CACHE_DIR = settings.CACHE_DIR, str(directory)
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    finally:
        settings.CACHE_DIR = users_choice
    compile_or_load = dispatcher.compile

    def compile_alone(signature: Any) -> Any:
        # Of jobs that start together, one compiles and the others load its work.
        with taking_turns(directory / f"{function.__name__}.lock"):
            return compile_or_load(signature)

    dispatcher.compile = compile_alone
    return cast(Function, dispatcher)


@cache
def cache_directory() -> Path:
    """Return a writable folder that is named for the compiled sources.

    Numba notices a change to a cached function's own file only, not to the functions that it
    calls, so with its default location an upgrade could run stale code. Each user has their own,
    since they may not be able to read or replace another's files.
    """
    package = Path(__file__).parents[2]
    digest = hashlib.sha256(f"{numba.__version__} {MODELS} {list(TABLE)}".encode())
    for source in sorted([*package.glob("model/kernel/*.py"), *package.glob("fit/kernel/*.py")]):
        digest.update(source.read_bytes())
    # Compute nodes may not be able to write to a home folder, but they share the run's own.
    for folder in (cache_folder(), *Path.cwd().glob(".snakemake")):
        directory = folder / "compiled" / f"{digest.hexdigest()[:16]}-{os.getuid()}"
        try:
            directory.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=directory).close()
        except OSError:
            continue
        return directory
    atexit.register(shutil.rmtree, private := tempfile.mkdtemp(prefix="twinbeam-"), True)
    return Path(private)
