"""What a run did, in sentences for the manuscript. All come from the records of the run itself."""

from collections.abc import Iterator
from itertools import groupby

from twinbeam.data.catalogue.files import lightcurve_file
from twinbeam.data.photons.selection_notes import Observation
from twinbeam.inference.intervals.rounding import rounded
from twinbeam.inference.paper.claims import listed
from twinbeam.inference.posterior.plans import PLANS
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.model.priors import DEFAULTS, ISOTROPIC
from twinbeam.report.labels import counted, data_label
from twinbeam.report.tables import latex

_GEOMETRY_PRIORS = {
    "theta_a_deg": r"\Theta_A",
    "theta_c_deg": r"\theta_C",
    "theta_q_deg": r"\theta_Q",
    "ln_rho": r"\ln(d\sin\theta_B)",
    "z": r"d\cos\theta_B",
    "ln_sigma_ver": r"\ln\sigma_{\rm ver}",
    "speed": "v/c",
}


def from_3pc(pulsar: FreeSolution) -> bool:
    sources = {data.meta.get("source") for data in pulsar.bands}
    return sources == {lightcurve_file(pulsar.psr or "")}


def cuts_in_latex(seen: Observation) -> Iterator[str]:
    """Such as "from MJD 54770 to 54860". Each describes the photons."""
    if seen.mjd:
        places = 0 if seen.mjd[1] - seen.mjd[0] > 10 else 2
        yield "from MJD {} to {}".format(*(rounded(day, places) for day in seen.mjd))
    if seen.centre and seen.radius_deg:
        place = r"({:.3f}^\circ, {:+.3f}^\circ)".format(*seen.centre)
        yield rf"within ${seen.radius_deg:g}^\circ$ of (RA, Dec) $= {place}$"
    if seen.zenith_max_deg:
        yield rf"at zenith angles up to ${seen.zenith_max_deg:g}^\circ$"
    if seen.event_class is not None:
        yield f"in event class {latex.text(str(seen.event_class))}"


def offsets_in_words(pulsar: FreeSolution) -> str:
    """Empty where the phases are those of the source."""
    stated = [data.meta.get("phase_offset") for data in pulsar.bands]
    offsets = [f"{own:.4g}" if isinstance(own, float | int) else "0" for own in stated]
    if set(offsets) == {"0"}:
        return ""
    if len(set(offsets)) == 1:
        return f"We add {offsets[0]} turns to the phases."
    return f"We add {listed(offsets)} turns to the bands' phases."


def bands_in_words(pulsar: FreeSolution) -> str:
    """Such as "2 energy bands (0.1–1 GeV and >1 GeV), with 200 phase bins each"."""
    bins = [str(data.counts.size) for data in pulsar.bands]
    if len(bins) == 1:
        return f"one band ({data_label(pulsar.bands[0])}), with {bins[0]} phase bins"
    each = f"{bins[0]} phase bins each" if len(set(bins)) == 1 else f"{listed(bins)} phase bins"
    return f"{counted(len(bins), 'band')} ({listed(map(data_label, pulsar.bands))}), with {each}"


def priors_in_latex(found: Posterior) -> str:
    """Those of the geometry, by kind."""

    def kind(key: str) -> str:
        if not (normal := found.sampling.priors[key]):
            return "isotropic" if key in ISOTROPIC else "uniform"
        unit = r"^\circ" if key.endswith("_deg") else ""
        return rf"$\mathcal{{N}}({normal[0]:.3g}{unit}, {normal[1]:.3g}{unit})$"

    return listed(
        f"{words} for {listed(f'${_GEOMETRY_PRIORS[key]}$' for key in keys)}"
        for words, keys in groupby(_GEOMETRY_PRIORS, kind)
    )


def other_changed_priors(found: Posterior) -> Iterator[str]:
    """Those of the beam's shape and the model's error that are not the defaults."""
    for key, normal in found.sampling.priors.items():
        usual = DEFAULTS.get(key)
        if key not in _GEOMETRY_PRIORS and normal and usual and tuple(usual) != tuple(normal):
            yield f"{key} = {normal[0]:.3g} ± {normal[1]:.3g}"


def sampling_in_words(found: Posterior) -> str:
    plan = PLANS[found.fit.effort]
    return f"{plan.draws} draws ({found.fit.effort} effort, seed {found.fit.seed})"
