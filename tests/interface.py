"""What the installed twinbeam offers, as a list of facts under each name.

A release's own Python records its facts, and later versions may only add to them:

    python tests/interface.py > tests/data/interfaces/COMMIT.yaml
"""

import inspect
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

import twinbeam
from twinbeam.cli import _parser
from twinbeam.config.analysis import Config
from twinbeam.config.parameters import GivenBand

FOLDER = Path(__file__).parent / "data/interfaces"
STORED = FOLDER.with_name("released") / "d4f5c55"
TARGETS = {
    "everything": "all published physical free pairs selfcheck bootstrap extensions fermipy spectra"
    " systematics",
    "catalogue": "all",
}
"""For each config in `FOLDER`."""


def _arguments(function):
    """Whatever a call can rely on: each argument's keyword, position and default."""
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        if argument.kind == argument.VAR_POSITIONAL:
            yield f"any number from {position}"
        elif argument.kind == argument.VAR_KEYWORD:
            yield "further keywords"
        elif argument.default is argument.empty:
            yield argument.name
        else:
            yield from (argument.name, f"{argument.name}={argument.default!r}")
        if argument.kind == argument.POSITIONAL_OR_KEYWORD:
            yield f"{argument.name} at {position}"


def python_names():
    facts = {"twinbeam": [*twinbeam.__all__]}
    for name in twinbeam.__all__:
        if inspect.isfunction(function := getattr(twinbeam, name)) or name == "BeamModel":
            facts[f"{name}()"] = list(_arguments(function))
    free, physical = (
        twinbeam.load_fit(STORED / folder / "fit_plsec.json") for folder in ("", "physical")
    )
    model = free.beam_model()
    for result in (free, free.profile, model, twinbeam.Comparison):
        kind = (result if inspect.isclass(result) else type(result)).__name__
        facts[kind] = []
        for name in (name for name in dir(result) if not name.startswith("_")):
            member = inspect.getattr_static(result, name)
            if inspect.isfunction(member) or isinstance(member, classmethod):
                facts[f"{kind}.{name}()"] = list(_arguments(getattr(result, name)))
                facts[kind].append(f"{name}()")
            else:
                facts[kind].append(name)
    tables = {
        "Profile.to_table": free.profile.to_table(),
        "Fit.to_table": free.to_table(),
        "Fit.curves": free.curves(),
        "Fit.intervals": free.intervals(),
        "a physical Fit.intervals": physical.intervals(),
        "BeamModel.to_table": model.to_table(),
        "BeamModel.curves": model.curves([0.5]),
    }
    return facts | {f"columns of {name}": table.colnames for name, table in tables.items()}


def command_options():
    [commands] = (action.choices for action in _parser()._actions if action.choices)
    facts = {}
    for command, parser in commands.items():
        for position, action in enumerate(parser._get_positional_actions()):
            facts[f"twinbeam {command}, word {position}"] = [f"takes {action.nargs or 1}"]
        for action in parser._get_optional_actions():
            own = [f"takes {1 if action.nargs is None else action.nargs}", *(action.choices or ())]
            if not action.required:
                own.append("optional")
            if action.default and action.dest != "help":
                own.append(f"default {action.default}")
            facts |= {f"twinbeam {command} {flag}": list(own) for flag in action.option_strings}
    return facts


def _values(schema, key, definitions):
    """The kinds of value, the choices and the default of this key and of those within it."""
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]] | schema
    for alternative in schema.get("anyOf", ()):
        yield from _values(alternative, key, definitions)
    for name, inner in schema.get("properties", {}).items():
        if name not in schema.get("required", ()):
            yield f"{key}.{name}", "optional"
        yield from _values(inner, f"{key}.{name}", definitions)
    for inner in (schema.get("items"), schema.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from _values(inner, f"{key}.*", definitions)
    if "type" in schema:
        yield key, schema["type"]
    for choice in schema.get("enum", [schema["const"]] if "const" in schema else ()):
        yield key, f"may be {choice}"
    # An address may move.
    if isinstance(schema.get("default"), str | int | float) and not key.endswith("_url"):
        yield key, f"default {schema['default']}"


def config_keys():
    facts = defaultdict(list)
    for name, section in (("config", Config), ("start", GivenBand)):
        schema = section.model_json_schema()
        for key, fact in _values(schema, name, schema["$defs"]):
            if fact not in facts[key]:
                facts[key].append(fact)
    return dict(facts)


def _planned_jobs(analysis, targets, folder):
    """The rule, inputs and outputs of each job of a dry run."""
    command = [sys.executable, "-m", "twinbeam", "run", str(FOLDER / f"{analysis}.yaml")]
    run = subprocess.run(
        [*command, *targets, "--dry-run"], cwd=folder, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stdout[-3000:] + run.stderr[-3000:]
    job = r"(?m)^(?:local)?(?:rule|checkpoint) (\w+):\n((?: .*\n)*)"
    for rule, lines in re.findall(job, run.stdout):
        listed = dict(re.findall(r"(?m)^ +(input|output): (.*)", lines))
        yield rule, listed.get("input", "").split(", "), listed.get("output", "").split(", ")


def result_paths(analysis, folder, also_asked=()):
    """The files that each target makes in each folder, and the rules that make any."""
    targets = TARGETS[analysis].split()
    jobs = list(_planned_jobs(analysis, [*targets, *also_asked], folder))
    makers = {path: (inputs, outputs) for _, inputs, outputs in jobs for path in outputs if path}
    facts = defaultdict(list)
    for target in targets:
        [waiting] = (list(inputs) for rule, inputs, _ in jobs if rule == target)
        made = set()
        while waiting:
            if (path := waiting.pop()) in makers and path not in made:
                waiting += makers[path][0]
                made.update(makers[path][1])
        for path in sorted(map(Path, made)):
            if path.parts[0] == "results" and not path.name.startswith("."):
                facts[f"{target} makes {path.parent}"].append(path.name)
    return dict(facts), {rule for rule, _, _ in jobs}


if __name__ == "__main__":
    offered = {"python": python_names(), "commands": command_options(), "config": config_keys()}
    with TemporaryDirectory() as scratch:
        offered |= {analysis: result_paths(analysis, scratch)[0] for analysis in TARGETS}
    yaml.safe_dump(offered, sys.stdout, default_flow_style=None, sort_keys=False, width=100)
