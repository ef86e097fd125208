"""A fit as a JSON file (see docs/formats.md)."""

from importlib.metadata import version
from pathlib import Path

from twinbeam import __version__
from twinbeam.errors import InputError
from twinbeam.files import reading_json
from twinbeam.fit.result import FitResult
from twinbeam.model.parameters import MODELS
from twinbeam.model.user_shapes import OWN_SHAPES
from twinbeam.records import FORMAT_VERSION, as_record, write_record


def write_fit(fit: FitResult, path: Path) -> None:
    shape = OWN_SHAPES.get(fit.model)
    checksum = {"shape_checksum": shape.checksum} if shape else {}
    write_record(
        fit,
        path,
        own_parameters=list(shape.ranges) if shape else [],
        **checksum,
        twinbeam_version=__version__,
        library_versions={name: version(name) for name in ("numba", "numpy", "scipy")},
    )


def read_fit(path: Path) -> FitResult:
    with reading_json(path, FORMAT_VERSION) as content:
        if content["model"] not in (*MODELS, *OWN_SHAPES):
            cause = f"is a fit of the beam shape {content['model']!r}, which is not known"
            raise InputError(path, cause, "Name its file under shapes in the config")
        return as_record(FitResult, content | {"simulated": "simulated" in content["flags"]}, path)
