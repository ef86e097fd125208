"""Fit gamma-ray pulse profiles with a north-south symmetric pair of beams.

The names in `__all__` are the Python interface (see docs/python.md). Other modules are private.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from twinbeam.garbage import collect_rarely

if TYPE_CHECKING:
    from twinbeam import equations
    from twinbeam.api.comparing import Comparison, compare
    from twinbeam.api.fits import Fit
    from twinbeam.api.fitting import fit_beams, load_fit
    from twinbeam.api.functions import FunctionFit, fit_function
    from twinbeam.api.likelihood import Likelihood
    from twinbeam.api.loading import fold_photons, load_phaseograms, load_pulsar
    from twinbeam.api.models import BeamModel
    from twinbeam.api.profiles import Profile
    from twinbeam.errors import InputError

__version__ = "0.2.0"
__all__ = [
    "BeamModel",
    "Comparison",
    "Fit",
    "FunctionFit",
    "InputError",
    "Likelihood",
    "Profile",
    "compare",
    "equations",
    "fit_beams",
    "fit_function",
    "fold_photons",
    "load_fit",
    "load_phaseograms",
    "load_pulsar",
]
_MODULES = (
    "errors",
    "api.loading",
    "api.fitting",
    "api.comparing",
    "api.functions",
    "api.likelihood",
)

if "TWINBEAM_PACKAGE" in os.environ:  # This is a job of the workflow.
    collect_rarely()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The command and the workflow's jobs must not wait for these imports."""
        if name not in __all__:
            raise AttributeError(f"module 'twinbeam' has no attribute {name!r}")
        if name == "equations":
            return import_module("twinbeam.equations")
        modules = map(import_module, (f"twinbeam.{module}" for module in _MODULES))
        return next(getattr(module, name) for module in modules if hasattr(module, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
