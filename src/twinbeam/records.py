"""Dataclasses as JSON files with a format version. pydantic converts and checks them.

A new field with a default needs no more code: it is written, and older files still open.
"""

import math
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import numpy as np
from pydantic import (
    SerializerFunctionWrapHandler,
    TypeAdapter,
    ValidationError,
    model_serializer,
    model_validator,
)

from twinbeam.errors import InputError
from twinbeam.files import reading_json, write_json

FORMAT_VERSION = 1
Record = TypeVar("Record")


class Rearranged:
    """The base of a dataclass whose JSON is not just its fields."""

    STORED_AT: ClassVar[dict[str, str]] = {}
    """The key in the file, for a field that is elsewhere. Dots join nested keys."""

    def derived(self) -> dict[str, Any]:
        """Values for people and other programs, which are not read back."""
        return {}

    @model_serializer(mode="wrap")
    def _to_stored(self, fields: SerializerFunctionWrapHandler) -> dict[str, Any]:
        content = self.derived() | fields(self)
        for field, key in self.STORED_AT.items():
            _put(content, key, _take(content, field))
        return content

    @model_validator(mode="before")
    @classmethod
    def _from_stored(cls, content: Any) -> Any:
        for field, key in cls.STORED_AT.items():
            _put(content, field, _take(content, key))
        return content


def _take(content: dict[Any, Any], place: str) -> Any:
    key, _, inner = place.partition(".")
    if not inner:
        return content.pop(int(key) if key.isdigit() else key)
    value = _take(content[key], inner)
    if not content[key]:
        del content[key]
    return value


def _put(content: dict[str, Any], place: str, value: Any) -> None:
    *outer, key = place.split(".")
    for step in outer:
        content = content.setdefault(step, {})
    content[key] = value


def more_places(size: float) -> int:
    """The decimals that a value below 1 needs besides, as a flux does where counts need none."""
    return max(math.ceil(-math.log10(abs(size))), 0) if 0 < abs(size) < math.inf else 0


def shortened(values: Any) -> list[Any]:
    """A curve with no more digits than a figure needs."""
    places = 4 + more_places(np.abs(values).max(initial=0))
    return list(np.round(values, min(places, 100)).tolist())


def write_record(record: object, path: Path, **derived: object) -> None:
    """`derived` values are for people and other programs, and are not read back."""
    # In pydantic's JSON mode a NaN would become null, where it must be an error.
    content = derived | TypeAdapter(type(record)).dump_python(record)
    ordered = sorted(content.items(), key=lambda item: _rows(item[1]))
    write_json(path, {"format_version": FORMAT_VERSION, **dict(ordered)})


def _rows(value: object) -> int:
    """Lists of records come last, where they hide nothing from a reader."""
    return sum(isinstance(row, dict) for row in value) if isinstance(value, list | tuple) else 0


def read_record(kind: type[Record], path: Path) -> Record:
    with reading_json(path, FORMAT_VERSION) as content:
        return as_record(kind, content, path)


def as_record(kind: type[Record], content: object, source: object) -> Record:
    try:
        return TypeAdapter(kind).validate_python(content)
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"is not whole ({'.'.join(map(str, first['loc']))}: {first['msg']})"
        raise InputError(source, cause, "Make the file again") from None
