"""The warnings that should change what a reader does. Each says what to do.

A fit's other flags stay in its file. Nearly every fit has a parameter at a limit and a minimum that
was found only once, and the intervals and margins allow for both.
"""

from collections.abc import Iterator

from twinbeam.inference.comparison.shapes import SIGNIFICANCE
from twinbeam.inference.estimate import NO_PLAUSIBLE_BEAMS, NOT_CONVERGED
from twinbeam.inference.paper.claims import listed
from twinbeam.inference.posterior.words import stray_in_words, stray_remedy
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.labels import sentence
from twinbeam.report.photon_notes import PhotonNotes

_RAISE_EFFORT = "Raise fit.effort."
_REMEDIES = {NOT_CONVERGED: _RAISE_EFFORT, NO_PLAUSIBLE_BEAMS: "Try fit.pairs: 2."}


def advice(pulsar: FreeSolution, photons: PhotonNotes | None = None) -> list[str]:
    """The gravest first."""
    about_data = list(map(sentence, _about_data(pulsar, photons)))
    if not pulsar.best.fit.pulsed:
        return ["There is no significant pulsation. Check the ephemeris and the cuts.", *about_data]
    return [*about_data, *_about_model(pulsar), *_about_searches(pulsar)]


def _about_data(pulsar: FreeSolution, photons: PhotonNotes | None) -> list[str]:
    found = photons.check.warnings if photons and photons.check else []
    found = found + (photons.folding.warnings if photons else [])
    found += [warning for data in pulsar.bands for warning in data.warnings]
    return list(dict.fromkeys(found))


def _about_model(pulsar: FreeSolution) -> Iterator[str]:
    poor = [model.upper() for model, found in pulsar.estimates.items() if found.fault]
    if len(poor) == len(pulsar.fits):
        yield "Even the free fit is poor: do not quote its intervals. Try the target extensions."
    elif poor:
        yield f"With {listed(poor)}, the free fit is poor: do not quote its intervals."
    flags = pulsar.best.fit.flags
    if "overlapping_bands" in flags:
        yield "Bands overlap, which widens the intervals. Choose bands that share no photons."
    if "reduced_model" in flags:
        yield "A reduced model's intervals may be too narrow. Check with fit.complexity: paper."


def _about_searches(pulsar: FreeSolution) -> Iterator[str]:
    sampled = pulsar.physical.estimates if pulsar.physical else {}
    for stray in {found.intervals.stray_band for found in sampled.values()}:
        if stray:
            remedy = sentence(stray_remedy(stray))
            yield f"Do not quote the physical solution: {stray_in_words(stray)}. {remedy}"
    for fault, remedy in _REMEDIES.items():
        if shapes := [model.upper() for model, found in sampled.items() if found.fault == fault]:
            yield f"Do not quote the physical solution with {listed(shapes)}: {fault}. {remedy}"
    for model, fit in pulsar.fits.items():
        if not fit.converged:
            yield f"With {model.upper()}, the free fit has not converged. {_RAISE_EFFORT}"
    test = pulsar.comparison
    if test and test.vuong_p_value <= SIGNIFICANCE and abs(test.advantage) <= test.scatter:
        yield f"The searches differ too much to compare the beam shapes. {_RAISE_EFFORT}"
