"""Settings as people type them: in any letter case, one value for a list, pulsars in short."""

from collections.abc import Iterator, Mapping
from os import PathLike
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from twinbeam.config.pulsar import Pulsar
from twinbeam.data.catalogue.files import lightcurve_checksums
from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import plain_name
from twinbeam.model.user_shapes import OWN_SHAPES

_OF_NAMES = {"model", "models", "shared", "fixed", "degrees"}
"""Keys that hold names in small letters, which their types do not list."""
_SOURCES = {"lightcurve", "photons", "simulate", "phaseograms"}
_SEARCH_KEYS = {"effort", "seed"}
_OTHERWISE = "For a pulsar outside 3PC, give its photons or phaseograms"


def respelt(value: Any, annotation: Any) -> Any:
    """As the type would have it. What cannot be meant for it passes, for the checks to refuse."""
    kinds = list(_alternatives(annotation))
    if isinstance(value, str):
        words = (word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind))
        if plain_name(value) in words:
            return plain_name(value)
    if len(kinds) != 1:
        return value
    [kind], inner = kinds, get_args(kinds[0])
    if get_origin(kind) is dict:
        if isinstance(value, list):  # The short way to list pulsars.
            return [respelt(own, kind) if isinstance(own, Mapping) else own for own in value]
        if isinstance(value, Mapping):
            return {key: respelt(own, inner[1]) for key, own in value.items()}
    elif get_origin(kind) is list or inner[1:] == (...,):
        listed = [value] if _is_one(value) else value
        if isinstance(listed, list | tuple):
            return [respelt(own, inner[0]) for own in listed]
    elif isinstance(value, Mapping) and isinstance(kind, type) and issubclass(kind, BaseModel):
        return _section(value, kind)
    return value


def _alternatives(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for own in get_args(annotation):
            yield from _alternatives(own)
    elif annotation is not NoneType:
        yield annotation


def _is_one(value: Any) -> bool:
    if isinstance(value, Mapping):  # Rather than several, by their names.
        return not all(isinstance(own, Mapping) for own in value.values())
    return isinstance(value, str | int | float | PathLike) and value != "" and value is not False


def _section(values: Mapping[Any, Any], kind: type[BaseModel]) -> dict[Any, Any]:
    found = {}
    for key, value in _lowered(values, set(kind.model_fields)).items():
        field = kind.model_fields.get(key)
        own = respelt(value, field.annotation) if field else value
        found[key] = _names(own) if key in _OF_NAMES else own
    return found


def _lowered(values: Mapping[Any, Any], known: set[str] | None = None) -> dict[Any, Any]:
    """A key that is there in two spellings keeps one as typed, and so is refused, not lost."""
    found: dict[Any, Any] = {}
    for key, value in values.items():
        name = plain_name(key) if isinstance(key, str) else key
        free = name not in values and name not in found and (known is None or name in known)
        found[name if free else key] = value
    return found


def _names(value: Any) -> Any:
    if isinstance(value, Mapping):
        return _lowered(value)
    if isinstance(value, list):
        return [plain_name(own) if isinstance(own, str) else own for own in value]
    return plain_name(value) if isinstance(value, str) and value not in OWN_SHAPES else value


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
