"""The warnings that should change what a reader does. Each says what to do.

A fit's other flags stay in its file. Nearly every fit has a parameter at a limit and a minimum that
was found only once, and the intervals and margins allow for both.
"""

from collections.abc import Iterator

from twinbeam.inference.comparison.shapes import SIGNIFICANCE
from twinbeam.inference.paper.claims import listed
from twinbeam.inference.results import PulsarResults
from twinbeam.report.labels import sentence
from twinbeam.report.photon_notes import PhotonNotes

_RAISE_EFFORT = "Raise fit.effort."


def advice(pulsar: PulsarResults, photons: PhotonNotes | None = None) -> list[str]:
    """The gravest first."""
    about_data = list(map(sentence, _about_data(pulsar, photons)))
    if not pulsar.fits[pulsar.best_model].pulsed:
        return ["There is no significant pulsation. Check the ephemeris and the cuts.", *about_data]
    return [*about_data, *_about_model(pulsar), *_about_searches(pulsar)]


def _about_data(pulsar: PulsarResults, photons: PhotonNotes | None) -> list[str]:
    found = photons.check.warnings if photons and photons.check else []
    found = found + (photons.folding.warnings if photons else [])
    found += [warning for data in pulsar.bands for warning in data.meta.get("warnings", [])]
    return list(dict.fromkeys(found))


def _about_model(pulsar: PulsarResults) -> Iterator[str]:
    poor = [model.upper() for model, fit in pulsar.fits.items() if "poor_fit" in fit.flags]
    if len(poor) == len(pulsar.fits):
        yield "Even the free fit is poor: do not quote its intervals. Try the target extensions."
    elif poor:
        yield f"With {listed(poor)}, the free fit is poor: do not quote its intervals."
    flags = pulsar.fits[pulsar.best_model].flags
    if "overlapping_bands" in flags:
        yield "Bands overlap, which widens the intervals. Choose bands that share no photons."
    if "reduced_model" in flags:
        yield "A reduced model's intervals may be too narrow. Check with fit.complexity: paper."


def _about_searches(pulsar: PulsarResults) -> Iterator[str]:
    sampled = pulsar.physical.posteriors if pulsar.physical else {}
    if unsettled := [m.upper() for m, found in sampled.items() if not found.sampling.converged]:
        shapes = listed(unsettled)
        yield f"Do not quote the physical solution with {shapes}: not converged. {_RAISE_EFFORT}"
    for model, fit in pulsar.fits.items():
        if not fit.converged:
            yield f"With {model.upper()}, the free fit has not converged. {_RAISE_EFFORT}"
    test = pulsar.comparison
    if test and test.vuong_p_value <= SIGNIFICANCE and abs(test.advantage) <= test.scatter:
        yield f"The searches differ too much to compare the beam shapes. {_RAISE_EFFORT}"
