"""The tables of an analysis as data, at full precision: written as ECSV, and shown in HTML."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from astropy.table import Column, MaskedColumn, Table

from twinbeam.fit.result import Minimum
from twinbeam.inference.comparison.shapes import RULE, SIGN
from twinbeam.inference.paper.tables import CITATION
from twinbeam.inference.results import PulsarResults
from twinbeam.model.parameters import MODELS, SECOND, BandParameters, Model, derive
from twinbeam.report.labels import band_label, energy_label
from twinbeam.report.tables.definitions import DEFINITIONS

FORMAT_VERSION = 1
_BY_NAME = {definition.name: definition for definition in DEFINITIONS}


def data_table(rows: Iterable[dict[str, Any]], caption: str) -> Table:
    """None, or a name that a row lacks, becomes a masked cell."""
    rows = list(rows)
    table = Table(meta={"format_version": FORMAT_VERSION, "caption": caption})
    for name in dict.fromkeys(name for row in rows for name in row) or ["pulsar"]:
        cells = [row.get(name) for row in rows]
        absent = [cell is None for cell in cells]
        filled = [math.nan if cell is None else cell for cell in cells]
        table[name] = MaskedColumn(filled, mask=absent) if any(absent) else Column(cells)
        if definition := _BY_NAME.get(name):
            in_radii = " In light-cylinder radii." * (definition.unit == "R_LC")
            table[name].description = definition.meaning + in_radii
            table[name].unit = {"deg": "deg", "phase": "cycle"}.get(definition.unit)
    return table


def _named(pulsar: PulsarResults) -> dict[str, Any]:
    return {"pulsar": pulsar.title, "simulated": pulsar.simulated}


def of_fit(pulsar: PulsarResults, model: Model) -> dict[str, Any]:
    """The columns with which every row about a fit starts."""
    return {**_named(pulsar), "model": model, "poor_fit": "poor_fit" in pulsar.fits[model].flags}


def geometry_columns(band: BandParameters, theta_a_deg: float) -> dict[str, Any]:
    values = {"theta_a_deg": theta_a_deg, **band.to_dict(), **asdict(derive(band, theta_a_deg))}
    return {name: values[name] for name in _BY_NAME}


def second_pair_columns(band: BandParameters, theta_a_deg: float) -> dict[str, Any]:
    if not (second := band.second_pair):
        return {}
    values = geometry_columns(second, theta_a_deg) | second.flat()
    return {SECOND + k: v for k, v in values.items() if k not in ("theta_a_deg", "background")}


def band_columns(band: BandParameters, theta_a_deg: float) -> dict[str, Any]:
    first = geometry_columns(band, theta_a_deg) | band.flat()
    return first | second_pair_columns(band, theta_a_deg)


def definitions_table() -> Table:
    rows = (
        {"name": d.name, "latex": d.symbol, "unit": d.unit, "kind": d.kind, "meaning": d.meaning}
        for d in DEFINITIONS
    )
    return data_table(rows, "The geometrical parameters. R_LC is the light cylinder's radius.")


def parameters_table(pulsars: Sequence[PulsarResults], model: Model) -> Table:
    rows = []
    for pulsar in pulsars:
        fit = pulsar.fits[model]
        for band in fit.best.bands:
            values = band_columns(band.parameters, fit.best.theta_a_deg)
            if not fit.pulsed:
                values = dict.fromkeys(values) | {"background": values["background"]}
            quality: dict[str, Any] = {"deviance": band.deviance, "bins": band.bins}
            quality["form"] = str(fit.form)
            quality |= {"at_limit": " ".join(band.at_limit), "flags": " ".join(fit.flags)}
            rows.append({**_named(pulsar), "band": band_label(band), **values, **quality})
    caption = (
        f"Parameters at the lowest deviance found with {model.upper()} beams. sigma_rad is blank"
        " outside the light cylinder, and the geometry is blank without a significant pulsation."
    )
    return data_table(rows, caption)


def comparison_table(pulsars: Sequence[PulsarResults]) -> Table:
    rows = []
    for pulsar in pulsars:
        if test := pulsar.comparison:
            joint: dict[str, Any] = {"search_scatter": test.scatter, "p_vuong": test.vuong_p_value}
            if test.bootstrap:
                joint |= {f"p_bootstrap_{m}": test.bootstrap.p_value(m) for m in MODELS}
            words = {"verdict": test.verdict, "flags": " ".join(test.flags)}
            blank = dict.fromkeys(joint) | words | {"verdict": ""}
            plsec, mlp = test.plsec.best, test.mlp.best
            pairs = zip(plsec.bands, mlp.bands, strict=True)
            values = [(band_label(a), a.deviance, b.deviance, blank) for a, b in pairs]
            values.append(("joint", plsec.deviance, mlp.deviance, joint | words))
            rows += [
                {
                    **_named(pulsar),
                    "band": band,
                    "deviance_plsec": first,
                    "deviance_mlp": second,
                    "two_delta_ln_l": second - first,
                    **tests,
                }
                for band, first, second, tests in values
            ]
    return data_table(rows, f"The two beam shapes compared. two_delta_ln_l is {SIGN}. {RULE}")


def published_table(pulsars: Sequence[PulsarResults]) -> Table:
    """Two rows for each band: ours, and the paper's nearest."""
    rows = []
    for pulsar in pulsars:
        if paper := pulsar.paper:
            fit = pulsar.fits[paper.model]
            columns = paper.columns([band.emin_gev for band in fit.best.bands])
            for band, k in zip(fit.best.bands, columns, strict=True):
                ours = geometry_columns(band.parameters, fit.best.theta_a_deg)
                theirs = geometry_columns(paper.bands[k], paper.theta_a_deg)
                start = of_fit(pulsar, paper.model)
                rows += [
                    {**start, "source": "ours", "band": band_label(band)}
                    | (ours if fit.pulsed else dict.fromkeys(ours)),
                    {
                        **start,
                        "source": "paper",
                        "band": energy_label(*paper.energy_gev[k]),
                        **theirs,
                    },
                ]
    caption = (
        f"Our lowest-deviance geometry beside that of {CITATION}, with the model that they prefer."
        " The data differ, and so may the phase zero. Their derived values are recomputed."
    )
    return data_table(rows, caption)


def solution_table(pulsars: Sequence[PulsarResults]) -> Table:
    def deviance(minimum: Minimum | None) -> float | None:
        return minimum.deviance if minimum else None

    rows = [
        {
            **of_fit(pulsar, paper.model),
            "bins": sum(data.counts.size for data in pulsar.bands),
            "deviance_held": deviance(solution.held),
            "deviance_released": deviance(solution.released),
            "deviance_at_published_theta_a": deviance(solution.at_published_theta_a),
            "deviance_free": pulsar.fits[paper.model].best.deviance,
        }
        for pulsar in pulsars
        if (paper := pulsar.paper) and (solution := pulsar.solution)
    ]
    caption = (
        f"The solution of {CITATION} on these data. Held: their geometry, with the beam shape and"
        " phase zero fitted. Released: downhill from there. Then a search with only their viewing"
        " angle kept, and our free fit, which none of the others seeds."
    )
    return data_table(rows, caption)
