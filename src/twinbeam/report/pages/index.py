"""The analysis's front page."""

from collections.abc import Mapping, Sequence
from typing import Any

import yaml
from astropy.table import Table

from twinbeam.inference.intervals.rounding import theta_a_in_words
from twinbeam.inference.posterior.words import NOT_A_MEASUREMENT
from twinbeam.inference.results import PulsarResults
from twinbeam.report.findings import QUESTIONS, Findings
from twinbeam.report.labels import band_label, cautions, model_label, sentence, verdict_label
from twinbeam.report.pages import templating
from twinbeam.report.pages.html_tables import as_html_table
from twinbeam.report.pages.physical import FIGURES, physical_overview
from twinbeam.report.photon_notes import PhotonNotes
from twinbeam.report.tables.free import free_sheets

_OF_EACH_FIT = {
    "profile": "Profile, ψ and ε",
    "families": "Families of geometry that fit",
    "geometry": "Geometry",
    "tracks": "Tracks and beam shape",
    "dominance": "Which beam dominates",
    "skymap": "Sky map",
}


def index_page(
    analysis: str,
    pulsars: Sequence[PulsarResults],
    found: Sequence[Findings],
    card: Mapping[str, Any],
    photons: Mapping[str, PhotonNotes],
    provenance: Mapping[str, Any],
    has_pdf: bool,
    neighbours: Table | None = None,
) -> str:
    """`found` are the findings of the `pulsars`, and `card` is their scorecard."""
    sheets = free_sheets(pulsars)
    physical = [pulsar.physical for pulsar in pulsars if pulsar.physical]
    crowded = neighbours.meta["warnings"] if neighbours is not None else {}
    return templating.html(
        "index.html.j2",
        analysis=analysis,
        pulsars=[
            _pulsar(p, photons.get(p.name), crowded.get(p.title, [])) | {"found": own}
            for p, own in zip(pulsars, found, strict=True)
        ],
        questions=QUESTIONS,
        about_priors=NOT_A_MEASUREMENT * any(own.with_priors for own in found),
        neighbours=as_html_table(neighbours) if neighbours else None,
        card=card,
        physical=physical and physical_overview(physical),
        physical_figures=[
            (f"{each.name}/physical/{kind}_{each.best.fit.model}", caption)
            for each in physical
            for kind, caption in FIGURES.items()
        ],
        tables={name: as_html_table(sheet.data()) for name, sheet in sheets.items() if sheet.rows},
        provenance=provenance,
        config=yaml.safe_dump(provenance["config"], sort_keys=False, allow_unicode=True),
        has_pdf=has_pdf,
    )


def _pulsar(
    pulsar: PulsarResults, photons: PhotonNotes | None, crowding: list[str]
) -> dict[str, Any]:
    folding, check = photons and photons.folding, photons and photons.check
    figures = [("folding", "Phase against time")] * bool(folding)
    figures += [("selfcheck", "The photons against 3PC's light curve")] * bool(
        check and check.bands
    )
    figures.append(("viewing_angle", "Deviance against viewing angle"))
    for kind, caption in _OF_EACH_FIT.items():
        figures += [(f"{kind}_{model}", f"{caption}, {model.upper()}") for model in pulsar.fits]
    for found in pulsar.constrained:
        name, model = found.constraint.name, found.model
        figures.append((f"constraints/{name}_{model}", f"Constrained by {name}, {model.upper()}"))
    best = pulsar.fits[pulsar.best_model]
    notes = (photons.folding.substitutions + photons.selection if photons else []) + crowding
    return {
        "name": pulsar.name,
        "reproduced": pulsar.reproduced,
        "bins": sum(data.counts.size for data in pulsar.bands),
        "fits": [
            {
                "fit": fit,
                "p_value": pulsar.goodness[model].joint.deviance_p_value,
                "interval": theta_a_in_words(pulsar.intervals[model]),
                "cautions": cautions(fit.flags),
                "label": model_label(fit),
            }
            for model, fit in pulsar.fits.items()
        ],
        "comparison": (test := pulsar.comparison)
        and f"{test.two_delta_ln_l:+.1f}, {verdict_label(test.verdict)}",
        "folding": folding,
        "check": check,
        "notes": list(map(sentence, notes)),
        "bands": ", ".join(f"{band_label(b)} in {b.bins} bins" for b in best.best.bands),
        "ranges": pulsar.phase_ranges,
        "best_model": best.model,
        "figures": figures,
    }
