"""The sources in each pulsar's aperture, as data."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from astropy.table import Table

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.catalogue.neighbours import CATALOGUE, Source, sources_within
from twinbeam.data.sky import separation
from twinbeam.report.labels import energy_label
from twinbeam.report.tables.sheet import data_table

_BRIGHT = 0.1
_REACH_GEV = (0.02, 1000)
"""The catalogue's spectra say nothing of X-rays, or of bands that start above 1 TeV."""
_CAPTION = (
    f"The sources of {CATALOGUE} whose centres lie in each pulsar's aperture, with their whole flux"
    f" by the catalogue's spectra. One is bright at {_BRIGHT:.0%} of the pulsar's flux."
)


class Field(NamedTuple):
    title: str
    position: tuple[float, float]
    radius_deg: float
    own: Source | None
    bands: Sequence[Phaseogram]


def neighbours_table(fields: Sequence[Field]) -> Table:
    """Its `warnings` has a list for each pulsar's title."""
    rows = {field.title: list(_rows(field)) for field in fields}
    table = data_table((row for own in rows.values() for row in own), _CAPTION)
    for name, unit in {"distance": "deg", "flux": "ph / (cm2 s)"}.items() if len(table) else ():
        table[name].unit = unit
    table.meta["warnings"] = {f.title: _warnings(f, rows[f.title]) for f in fields}
    return table


def _in_reach(bands: Sequence[Phaseogram]) -> list[Phaseogram]:
    low, high = _REACH_GEV
    return [data for data in bands if low <= (data.meta.get("emin_gev") or 0) < high]


def _rows(field: Field) -> Iterator[dict[str, Any]]:
    own = field.own
    near = sources_within(field.position, field.radius_deg)
    sources = [*filter(None, [own]), *(s for s in near if not own or s.name != own.name)]
    for data in _in_reach(field.bands):
        energies = data.meta["emin_gev"], data.meta.get("emax_gev")
        for source in sources:
            flux = source.flux(*energies)
            ratio = flux / own.flux(*energies) if own else None
            yield {
                "pulsar": field.title,
                "band": energy_label(*energies),
                "source": source.name,
                "association": source.association,
                "extended": source.extended,
                "distance": float(separation(*source.position, field.position)),
                "flux": flux,
                "flux_ratio": ratio,
                "bright": source is not own and (ratio or 0) >= _BRIGHT,
            }


def _warnings(field: Field, rows: list[dict[str, Any]]) -> list[str]:
    if not field.own and _in_reach(field.bands):
        return [f"{CATALOGUE} has no source for it, so its neighbours cannot be compared with it"]
    found = []
    for band in dict.fromkeys(row["band"] for row in rows if row["bright"]):
        bright = [row for row in rows if row["bright"] and row["band"] == band]
        top = max(bright, key=lambda row: row["flux"])
        others = f", the brightest of {len(bright)}," if len(bright) > 1 else ""
        found.append(
            f"at {band} the neighbour {top['association'] or top['source']}{others} has"
            f" {top['flux_ratio']:.0%} of the pulsar's flux, {top['distance']:.1f}° away, and adds"
            " to the background"
        )
    return found
