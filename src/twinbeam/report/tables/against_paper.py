"""The free fit against the paper: table_published has the geometries, table_solution deviances."""

from collections.abc import Sequence

from twinbeam.inference.paper.tables import CITATION
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.model.table import FITTED, Parameter
from twinbeam.report.labels import band_label, energy_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.quantities import BY_NAME, geometry_columns
from twinbeam.report.tables.sheet import BAND, Listing, Row, Sheet

_OUTSIDE = r"$^{\ddag}$"
_STAGES = {"held": "held", "released": "released", "at_published_theta_a": r"their $\Theta_A$"}


def geometries_sheet(pulsars: Sequence[FreeSolution]) -> Sheet:
    """Two rows for each band: ours, and the paper's nearest."""
    rows = []
    for pulsar in pulsars:
        if pulsar.geometry_search and (paper := pulsar.paper):
            fit, start = (
                pulsar.fits[paper.model],
                sheet.of_fit(pulsar, pulsar.estimates[paper.model]),
            )
            for band, k in zip(fit.best.bands, pulsar.columns, strict=True):
                ours = geometry_columns(band.parameters, fit.best.theta_a_deg)
                ours = ours if fit.pulsed else dict.fromkeys(ours)
                rows.append(start | {"source": "ours", "band": band_label(band)} | ours)
                theirs = {"source": "paper", "band": energy_label(*paper.energy_gev[k])}
                rows.append(start | theirs | geometry_columns(paper.bands[k], paper.theta_a_deg))

    def cell(row: Row, q: Parameter) -> str:
        text = latex.number(row[q.name], q.decimals)
        return text + _OUTSIDE if q.name == "sigma_rad" and (row["rho"] or 0) > 1 else text

    caption = (
        f"The geometry of the free fit beside that of {CITATION}, with the model that they prefer."
        " Ours is one minimum of many, and not a measurement: the table of intervals has those."
        " The data differ, and so may the phase zero. Their derived values are recomputed."
    )
    values = (sheet.quantity(q, cell) for q in (*FITTED, BY_NAME["sigma_rad"]))
    notes = [
        f"{_OUTSIDE} Outside the light cylinder.",
        r"An axis with $\theta_Q + 180^\circ$ and $180^\circ - \theta_C$ lies along the same line.",
    ]
    return Sheet(
        caption, rows, Listing("published", [sheet.words("source", ""), BAND, *values], notes)
    )


def deviances_sheet(pulsars: Sequence[FreeSolution]) -> Sheet:
    rows = []
    for pulsar in pulsars:
        if pulsar.geometry_search and (paper := pulsar.paper):
            found = pulsar.estimates[paper.model]
            row = sheet.of_fit(pulsar, found) | {"bins": found.fit.bins}
            for stage in _STAGES:
                minimum = getattr(pulsar.geometry_search, stage)
                row[f"deviance_{stage}"] = minimum and minimum.deviance
            rows.append(row | {"deviance_free": found.fit.best.deviance})
    caption = (
        f"The solution of {CITATION} on these data. Held: their geometry, with the beam shape and"
        " phase zero fitted. Released: downhill from there. Then a search with only their viewing"
        " angle kept, and the free fit, which none of the others seeds."
    )
    columns = [
        sheet.words("bins", "Bins"),
        *(sheet.number(f"deviance_{stage}", f"$D$, {head}", 1) for stage, head in _STAGES.items()),
        sheet.number("deviance_free", "$D$, free fit", 1),
    ]
    return Sheet(caption, rows, Listing("solution", columns))
