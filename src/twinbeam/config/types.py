"""The kinds of value that a config holds: sections, names, and files on disk or on the web."""

import glob
import hashlib
import os
import re
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import unquote, urlsplit

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    model_validator,
)

from twinbeam.data.catalogue.files import photon_file
from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import nearest
from twinbeam.files import ODD_SPACES


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        for key in values:
            if key not in cls.model_fields:
                raise ValueError(
                    f"unknown key {key!r}. {nearest(str(key), cls.model_fields)}"
                    f"The keys here are {', '.join(cls.model_fields)}"
                )
        return values

    def keys_given(self) -> dict[str, Any]:
        """Without the defaults, and in plain types."""
        return self.model_dump(mode="json", exclude_unset=True)


def _usable_as_file_name(name: str) -> str:
    plain = name.isprintable() and not set(name) & set('/\\{}*?"<>|:') and name == name.strip()
    if not plain or name[:1] in ("", ".", "-") or len(name.encode()) > 100:
        raise ValueError(
            f"{name!r} cannot be part of a file name. Use up to 100 letters, digits, spaces and"
            " signs such as + and _, and start with a letter or digit"
        )
    return name


def _from_config_folder(path: Path, info: ValidationInfo) -> Path:
    path = Path(os.path.abspath((info.context or {}).get("folder", Path()) / path.expanduser()))
    if " " in str(path) and not os.path.exists(path):
        # The reader makes every space plain, also one that is no-break in a file's name.
        found = glob.glob(glob.escape(str(path)).replace(" ", f"[ {ODD_SPACES}]"))
        return Path(found[0]) if len(found) == 1 else path
    return path


def existing_file(path: Path, info: ValidationInfo) -> Path:
    if str(path).startswith("pint:") and (pint := find_spec("pint")) and pint.origin:
        # pint.config.examplefile gives the same path, after seconds of imports.
        path = Path(pint.origin).parent / "data/examples" / str(path).removeprefix("pint:")
    path = _from_config_folder(path, info)
    if not path.is_file():
        raise ValueError(f"there is no file {path}. Give its path from the config file's folder")
    return path


def _web_address(url: str) -> str:
    if urlsplit(url).scheme not in ("http", "https") or not urlsplit(url).hostname:
        raise ValueError(f"{url!r} is not a web address. Start it with https:// or http://")
    return url


_IN_GEV = {"ev": 1e-9, "kev": 1e-6, "mev": 1e-3, "gev": 1.0, "tev": 1e3, "": 1.0}


def _in_gev(value: Any) -> Any:
    value = str(value) if hasattr(value, "unit") else value  # An astropy Quantity.
    if not isinstance(value, str):
        return value
    try:
        number, unit = re.split(r"\s*([kmgt]?ev|)$", value.strip().lower(), maxsplit=1)[:2]
        return float(f"{float(number) * _IN_GEV[unit]:.15g}")
    except ValueError:
        remedy = "Write it as 300 MeV, 2 keV, 1 TeV, or a number of GeV"
        raise ValueError(f"{value!r} is not an energy. {remedy}") from None


Energy = Annotated[float, BeforeValidator(_in_gev, json_schema_input_type=float | str)]
Name = Annotated[str, AfterValidator(_usable_as_file_name)]
File = Annotated[Path, AfterValidator(existing_file)]
Folder = Annotated[Path, AfterValidator(_from_config_folder)]
Position = tuple[Annotated[float, Field(ge=0, le=360)], Annotated[float, Field(ge=-90, le=90)]]
Url = Annotated[str, AfterValidator(_web_address)]


class Input(Section):
    """A file on disk, or one to fetch. Usually written as one string."""

    path: File | None = None
    url: Url | None = None
    name: Name | None = None
    """What the mirror calls it, if not what the address does."""
    sha256: Annotated[str, Field(pattern="^[0-9a-fA-F]{64}$")] | None = None
    psr: Annotated[str, AfterValidator(j_name)] | None = None
    """A pulsar whose 3PC photon file is meant."""

    @model_validator(mode="after")
    def _one_place(self) -> "Input":
        if sum(map(bool, (self.path, self.url or self.name, self.psr))) != 1:
            raise ValueError("names no file, or several. Give one of path, url and psr")
        if self.path and self.sha256:
            raise ValueError("sha256 is for files that are fetched. Remove it")
        if self.url and not self.name:
            try:
                _usable_as_file_name(self._file_name)
            except ValueError:
                raise ValueError(
                    "the address does not end in a file name. Write {url: ADDRESS, name: NAME}"
                ) from None
        return self

    @property
    def _file_name(self) -> str:
        if self.psr:
            return photon_file(self.psr)
        return self.name or unquote(urlsplit(self.url or "").path.rpartition("/")[2])

    @property
    def cached(self) -> str:
        """The fetched file's place under resources/. Files of one name must not meet there."""
        identity = hashlib.sha256(f"{self.url} {self.sha256}".encode()).hexdigest()[:8]
        return f"{'3pc' if self.psr and not self.sha256 else identity}/{self._file_name}"

    @property
    def on_disk(self) -> Path:
        """Where a workflow's job finds it."""
        return self.path or Path("resources", self.cached)


def _spelt_out(value: Any) -> Any:
    if isinstance(value, Path):
        return {"path": value}
    if not isinstance(value, str):
        return value
    prefix, _, rest = value.partition(":")
    if rest.startswith("//"):
        return {"url": value}
    return {"3pc": {"psr": rest}, "mirror": {"name": rest}}.get(prefix, {"path": value})


def _listed(value: Any, info: ValidationInfo) -> Any:
    """One file or several, with patterns such as weekly/*.fits filled in."""
    if value is None:
        return []
    files = []
    for entry in value if isinstance(value, list) else [value]:
        pattern = isinstance(entry, str) and glob.has_magic(entry) and ":" not in entry
        if pattern and not _from_config_folder(Path(entry), info).is_file():
            folder = _from_config_folder(Path(), info)
            files += sorted(glob.glob(os.path.expanduser(entry), root_dir=folder)) or [entry]
        else:
            files.append(entry)
    return files


class Curve(Input):
    label: str | None = None
    """For a figure's legend."""


OneCurve = Annotated[Curve, BeforeValidator(_spelt_out, json_schema_input_type=str | Curve)]
OneInput = Annotated[Input, BeforeValidator(_spelt_out, json_schema_input_type=str | Input)]
Inputs = Annotated[
    list[OneInput],
    BeforeValidator(_listed, json_schema_input_type=OneInput | list[OneInput] | None),
]
