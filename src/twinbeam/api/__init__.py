"""The Python interface, which the top of the package hands out."""

from twinbeam.api.comparing import Comparison, compare
from twinbeam.api.fits import Fit
from twinbeam.api.fitting import fit_beams, load_fit
from twinbeam.api.loading import fold_photons, load_phaseograms, load_pulsar
from twinbeam.api.profiles import Profile
from twinbeam.errors import InputError

__all__ = [
    "Comparison",
    "Fit",
    "InputError",
    "Profile",
    "compare",
    "fit_beams",
    "fold_photons",
    "load_fit",
    "load_phaseograms",
    "load_pulsar",
]
