"""From a pulsar's results to what needs its place in the sky: neighbours, and fermipy configs."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from twinbeam.data.catalogue.neighbours import counterpart
from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons.subspace import stated
from twinbeam.errors import InputError
from twinbeam.files import write_json, write_text
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.solutions.base import Solution
from twinbeam.jobs.choices import read_choices
from twinbeam.jobs.params import Place
from twinbeam.records import FORMAT_VERSION
from twinbeam.report.fermipy_configs import LIVETIME, fermipy_config
from twinbeam.report.tables.neighbours import Field

_APERTURE_OF_3PC = 3.0


def locate(folder: Path, pulsar: Solution[Any], place: Place) -> Field | None:
    """From an analysis's folder. A simulated pulsar is nowhere."""
    paths, position, radius = AnalysisPaths(folder).pulsar(pulsar.name), place.position, None
    if place.folded:
        with open_fits(paths.photons) as file:
            cone = stated(file)
        position, radius = position or cone.centre, cone.radius
    if place.chosen:
        position = position or read_choices(paths.choices).properties.position
    own = counterpart(place.psr, position)
    if pulsar.simulated or not (position := position or (own.position if own else None)):
        return None
    return Field(pulsar.title, position, radius or _APERTURE_OF_3PC, own, pulsar.bands)


def write_configs(
    folder: Path, pulsar: Solution[Any], place: Place, own: Mapping[str, Any]
) -> list[str]:
    """One for each range, and ranges.json. Returns the notes on them."""
    if not (field := locate(folder.parents[1], pulsar, place)):
        cause = "is simulated, or has no known place in the sky"
        raise InputError(pulsar.name, cause, "Give it real data and a position in the config")
    found, target = pulsar.phase_ranges, field.own.name if field.own else None
    configs = {
        name: fermipy_config(name, pieces, target, field.position, own)
        for name, pieces in found.ranges.items()
    }
    notes = "".join(f"# Note: {note}.\n" for note in found.notes)
    if configs and not own.get("data", {}).get("ltcube"):
        whole = fermipy_config(LIVETIME, [], target, field.position, own)
        write_text(folder / LIVETIME / "config.yaml", yaml.safe_dump(whole, sort_keys=False))
        notes += f"# First run setup() with {LIVETIME}/config.yaml, which makes the ltcube.\n"
    for name, config in configs.items():
        write_text(folder / f"{name}.yaml", notes + yaml.safe_dump(config, sort_keys=False))
    content = {"format_version": FORMAT_VERSION, "model": pulsar.best.fit.model}
    content |= {"reliable": pulsar.best.reliable, **vars(found)}
    write_json(folder / "ranges.json", content)
    return found.notes
