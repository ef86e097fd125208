"""Ways of compiling that take half of Numba's usual time.

Numba optimises each function and makes machine code of it, and does both again within its caller,
its caller's caller and so on. Here that is done once, for the function that Python calls.
"""

import gc
from collections.abc import Callable
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, Flags


class _Unfinished(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _OptimisedOnce(JITCodeLibrary):
    """Numba's first of two rounds serves to drop reference counts, and the kernels have none."""

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _QuickFlags(Flags):
    """Numba compares the flags some hundred times for each index into an array."""

    def values(self) -> dict[str, Any]:
        return _DEFAULTS | self._values


_DEFAULTS: dict[str, Any] = Flags().values()


class _ForLinking(Compiler):
    def __init__(self, typing: Any, target: Any, _library: Any, *rest: Any) -> None:
        super().__init__(typing, target, _Unfinished(target.codegen(), "inner"), *rest)
        self.state.flags = _QuickFlags(self.state.flags)
        self.state.flags.no_compile = True

    def compile_extra(self, func: Any) -> Any:
        result = super().compile_extra(func)
        # Numba files a function under its entry point, which must be a built-in of its own.
        key = [func].copy
        result.target_context.insert_user_function(key, result.fndesc, [result.library])
        return result._replace(entry_point=key)


class _ForPython(Compiler):
    def __init__(self, typing: Any, target: Any, _library: Any, *rest: Any) -> None:
        library = _OptimisedOnce(target.codegen(), "entry")
        library.enable_object_caching()
        super().__init__(typing, target, library, *rest)
        self.state.flags = _QuickFlags(self.state.flags)


# These lean on Numba's internals. Other versions compile in the usual way.
_KNOWN = numba.__version__.startswith("0.68.")
FOR_LINKING, FOR_PYTHON = (_ForLinking, _ForPython) if _KNOWN else (Compiler, Compiler)


def with_roomy_stack(work: Callable[[], Any]) -> Any:
    """Do work that calls deeply, and that makes many objects for the garbage collector to walk.

    CPython keeps its frames in blocks of 16 kB, and maps and unmaps one whenever a call crosses the
    end of the last. A frame of just over 1 MB gets a block of 2 MB, which the rest then fit into.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        return work()
    finally:
        gc.set_threshold(*thresholds)


with_roomy_stack.__code__ = with_roomy_stack.__code__.replace(co_stacksize=2**17)
