"""Dataclasses as JSON files with a format version. pydantic converts and checks them."""

from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter

from twinbeam.files import reading_json, write_json

FORMAT_VERSION = 1
Record = TypeVar("Record")


def write_record(record: object, path: Path, **derived: Any) -> None:
    """`derived` values are for people and other programs, and are not read back."""
    fields = TypeAdapter(type(record)).dump_python(record, mode="json")
    write_json(path, {"format_version": FORMAT_VERSION, **derived, **fields})


def read_record(kind: type[Record], path: Path) -> Record:
    with reading_json(path, FORMAT_VERSION) as content:
        return TypeAdapter(kind).validate_python(content)
