"""The short ways to list pulsars, spelt out."""

from collections.abc import Mapping
from typing import Any

from twinbeam.config.pulsar import Pulsar
from twinbeam.data.catalogue.files import lightcurve_checksums
from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import plain_name

_SOURCES = {"lightcurve", "photons", "simulate", "phaseograms"}
_SEARCH_KEYS = {"effort", "seed"}
_OTHERWISE = "For a pulsar outside 3PC, give its photons or phaseograms"


def spelt_out(pulsars: Any, fit: Any) -> Any:
    """What is malformed passes through, for the checks to refuse. `fit` is the analysis's."""
    if isinstance(pulsars, str) and plain_name(pulsars) == "all":
        pulsars = list(lightcurve_checksums())
    if isinstance(pulsars, str | list):
        pulsars = _by_name([pulsars] if isinstance(pulsars, str) else pulsars)
    if not isinstance(pulsars, Mapping):
        return pulsars
    return {name: _filled(str(name), own or {}, fit) for name, own in pulsars.items()}


def _by_name(entries: list[Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for entry in entries:
        if not isinstance(entry, Mapping):
            psr = j_name(str(entry), _OTHERWISE)
            entry = {psr: {"title": f"PSR {psr}"}}
        elif len(entry) > 1:
            raise ValueError("an entry has several names. Indent a pulsar's settings under its own")
        if twice := found.keys() & entry.keys():
            raise ValueError(f"{twice.pop()} is listed twice. List it once")
        found |= entry
    return found


def _filled(name: str, own: Any, fit: Any) -> Any:
    if not isinstance(own, Mapping):
        return own
    bands = own.get("bands")
    files = isinstance(bands, list) and any(isinstance(b, Mapping) and "file" in b for b in bands)
    sourced = files or any(own.get(key) for key in _SOURCES)
    if sourced and bands:
        return own
    if not sourced and own.keys() <= Pulsar.model_fields.keys():
        own = {**own, "lightcurve": j_name(name, _OTHERWISE)}
    sections = (fit or {}, own.get("fit") or {})
    if all(isinstance(keys, Mapping) and set(keys) <= _SEARCH_KEYS for keys in sections):
        own = {**own, "fit": {**sections[1], "complexity": "auto"}}
    return own
