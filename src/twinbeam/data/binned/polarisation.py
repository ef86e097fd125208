"""A user's table of polarisation angle against phase."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.text_table import Layout, read_table
from twinbeam.errors import InputError

_LAYOUT = Layout(
    ("angle_deg", "phase"),
    ("error_deg",),
    "Name the columns phase, angle_deg and, if any, error_deg",
    {"pol_angle": "angle_deg"},
)


@dataclass(frozen=True)
class Polarisation:
    label: str
    phase: Array
    angle_deg: Array
    error_deg: Array | None = None


def read_polarisation(path: Path, label: str | None = None) -> Polarisation:
    table = read_table(path, _LAYOUT)
    columns, units = table.columns, table.units
    for column, unit in units.items():
        if "rad" in unit.lower():
            raise InputError(path, f"has {column} in radians", "Give turns and degrees")
    if not (columns["phase"].size and np.isfinite(list(columns.values())).all()):
        raise InputError(path, "has no rows, or a missing value", "Give a number in every cell")
    if np.ptp(columns["phase"]) > 2:
        raise InputError(path, "has phases that span more than two turns", "Give phases in turns")
    if "error_deg" in columns and columns["error_deg"].min() < 0:
        raise InputError(path, "has a negative error_deg", "Give the size of each error")
    return Polarisation(label or f"Polarisation angle, from {path.name}", **columns)
