"""Reading and checking a config file, with one message for the first mistake in it."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from twinbeam.config.analysis import Config
from twinbeam.config.priors import PriorSettings, as_priors
from twinbeam.config.shape_file import load_shape
from twinbeam.config.spelling import respelt
from twinbeam.errors import InputError, nearest
from twinbeam.files import plain_spaces, read_text
from twinbeam.model.priors import Priors

Settings = TypeVar("Settings", bound=BaseModel)
_SEE_DOCS = "config/README.md explains the keys"
_MOST_BYTES, _MOST_VALUES = 5_000_000, 1_000_000


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, where YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"the key {key.value!r} is repeated"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        """YAML 1.1 reads 063 as octal, and 05:34:31 in base 60. Each key can read the text."""
        if node.tag.endswith((":int", ":float")) and re.match(r"[-+]?0[\d_]+$|.*:", node.value):
            return node.value
        return super().construct_object(node, deep)


def read_config(path: Path) -> dict[str, Any]:
    """The file's content, not yet checked."""
    try:
        content = yaml.load(plain_spaces(read_text(path, _MOST_BYTES)), _Loader)
    except InputError:
        raise
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        where = f"line {mark.line + 1}: " if mark else ""
        cause = where + getattr(error, "problem", "is not YAML")
        raise InputError(path, cause, "Mend the YAML, and indent with spaces") from None
    if not isinstance(content, dict):
        raise InputError(path, "holds no settings", _SEE_DOCS)
    _limit_values(path, content)
    return content


def _limit_values(path: Path, content: dict[str, Any]) -> None:
    """YAML's aliases let a small file stand for a huge or an endless one."""
    waiting: list[Any] = [content]
    count = 0
    while waiting and count <= _MOST_VALUES:
        values = list(own.values()) if isinstance(own := waiting.pop(), dict) else own
        count += len(values)
        waiting += [value for value in values if isinstance(value, dict | list | tuple)]
    if count > _MOST_VALUES:
        cause = f"stands for over {_MOST_VALUES:,} values"
        raise InputError(path, cause, "Use fewer aliases, or split the analysis")


def check_config(content: Mapping[str, Any], path: Path) -> Config:
    """Check the settings that came from `path`, which also names the analysis by default."""
    content = {"analysis": path.stem, **respelt(content, Config)}
    config = checked(Config, content, path, path.parent)
    for name, file in config.shapes.items():
        load_shape(name, file)
    return config


def checked(
    kind: type[Settings], values: Mapping[str, Any], source: object, folder: Path = Path()
) -> Settings:
    """Paths are taken from `folder`, and a refusal names the `source`."""
    try:
        return kind.model_validate(respelt(values, kind), context={"folder": folder})
    except ValidationError as errors:
        error = errors.errors()[0]
    where = ".".join(str(part) for part in error["loc"] if part != "[key]")
    if error["type"] == "value_error":
        cause, _, remedy = str(error["ctx"]["error"]).partition(". ")
    elif error["type"] == "missing":
        cause, remedy = "is missing", f"Add it; {_SEE_DOCS}"
    elif error["type"] == "too_long":
        cause, remedy = "has too many entries", f"Give at most {error['ctx']['max_length']}"
    elif error["type"] == "literal_error":
        hint = nearest(str(error["input"]), re.findall(r"'(\w+)'", error["ctx"]["expected"]))
        cause, remedy = f"{error['input']!r:.80} is not allowed", hint + error["msg"]
    else:
        wanted = (
            "Input should be keys and values" if error["type"] == "model_type" else error["msg"]
        )
        cause, remedy = f"{error['input']!r:.80} is not allowed", wanted
    raise InputError(source, f"{where}: {cause}" if where else cause, remedy)


def checked_priors(given: Mapping[str, Any], source: object) -> Priors:
    """For data that come without a pulsar's name."""
    found = checked(PriorSettings, given, source).model_dump(exclude_unset=True)
    if found.get("theta_a_deg") == "outside":
        cause = "theta_a_deg: outside needs the config's name for the pulsar"
        raise InputError(source, cause, "Give its mean and deviation, as in [63, 2]")
    return as_priors(found)
