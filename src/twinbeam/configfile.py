"""Reading and checking a config file, with one message for the first mistake in it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from twinbeam.config import Config
from twinbeam.errors import InputError
from twinbeam.files import read_text
from twinbeam.settings.shapefile import load_shape

_SEE_DOCS = "config/README.md explains the keys"


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, where YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for position, (key, _) in enumerate(node.value):
            if key.value in keys[:position]:
                problem = f"the key {key.value!r} is repeated"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)


def read_config(path: Path) -> dict[str, Any]:
    """The file's content, not yet checked."""
    try:
        content = yaml.load(read_text(path), _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"line {mark.line + 1}: " if mark else ""
        cause = where + getattr(error, "problem", "is not YAML")
        raise InputError(path, cause, "Mend the YAML, and indent with spaces") from None
    if not isinstance(content, dict):
        raise InputError(path, "holds no settings", _SEE_DOCS)
    return content


def check_config(content: Mapping[str, Any], path: Path) -> Config:
    """Check the settings that came from `path`, which also names the analysis by default."""
    try:
        config = Config.model_validate(
            {"analysis": path.stem, **content}, context={"folder": path.parent}
        )
    except ValidationError as errors:
        raise as_input_error(path, errors) from None
    for name, file in config.shapes.items():
        load_shape(name, file)
    return config


def as_input_error(path: object, errors: ValidationError) -> InputError:
    error = errors.errors()[0]
    where = ".".join(str(part) for part in error["loc"] if part != "[key]")
    if error["type"] == "value_error":
        cause, _, remedy = str(error["ctx"]["error"]).partition(". ")
    elif error["type"] == "missing":
        cause, remedy = "is missing", f"Add it; {_SEE_DOCS}"
    else:
        wanted = (
            "Input should be keys and values" if error["type"] == "model_type" else error["msg"]
        )
        cause, remedy = f"{error['input']!r} is not allowed", wanted
    return InputError(path, f"{where}: {cause}" if where else cause, remedy)
