"""Viewing angles that were measured without gamma rays. No fit reads them."""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple


class OutsideAngle(NamedTuple):
    """In degrees. An orbit's inclination is ΘA only if spin and orbit are aligned."""

    angle: float
    minus: float
    plus: float
    kind: str
    source: str


@cache
def outside_angles() -> dict[str, OutsideAngle]:
    """By J name."""
    text = (files("twinbeam.data.catalogue") / "viewing_angles.csv").read_text(encoding="utf-8")
    return {
        row["pulsar"]: OutsideAngle(
            float(row["angle_deg"]),
            float(row["minus"]),
            float(row["plus"]),
            row["kind"],
            row["source"],
        )
        for row in csv.DictReader(text.splitlines())
    }
