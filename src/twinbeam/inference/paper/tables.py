"""The paper's numbers, from `published.yaml`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, Literal, get_args

import yaml

from twinbeam.model.parameters import BandParameters, Model, derive

PublishedName = Literal["crab", "geminga", "dragonfly", "vela"]
CITATION = "Yeung, Khangulyan & Saito (2025)"


@dataclass(frozen=True)
class Published:
    name: str
    psr: str
    model: Model
    """The one that the paper prefers, and tabulates."""
    preference: float
    preference_is_lower_limit: bool
    theta_a_deg: float
    nebula_deg: tuple[float, float]
    nebula_source: str
    energy_gev: list[tuple[float, float | None]]
    bands: list[BandParameters]
    """With ln N0 = 0, since the paper does not give it."""
    tables_give_a_start: bool = True

    @property
    def rounding(self) -> dict[str, float]:
        """How far each tabulated value may lie from the authors' own."""
        return _content()["rounding"]

    def pulses(self, column: int, shift: float) -> tuple[float, float]:
        """The phases of P1 and P2 in one of its bands, in data that lag it by `shift`."""
        theirs = derive(self.bands[column], self.theta_a_deg)
        return theirs.t1 + shift, theirs.t2 + shift

    def columns(self, emins: Sequence[float | None]) -> list[int]:
        """For each of our bands, the paper's that starts at the nearest energy.

        Bands of unknown energy go by their order if there are three, and else to the middle one.
        """

        def nearest(emin: float) -> int:
            distances = [abs(math.log(max(emin, 1e-3) / low)) for low, _ in self.energy_gev]
            return distances.index(min(distances))

        in_order = len(emins) == len(self.bands)
        return [(k if in_order else 1) if e is None else nearest(e) for k, e in enumerate(emins)]


@cache
def _content() -> dict[str, Any]:
    return yaml.safe_load((files("twinbeam.inference.paper") / "published.yaml").read_text())


def claimed(key: str) -> Any:
    """A figure that the paper states for all its pulsars."""
    return _content()["claims"][key]


def published(name: str) -> Published:
    entry = dict(_content()["pulsars"][name])
    rows = entry.pop("parameters")
    bands = [
        BandParameters.from_dict({"ln_n0": 0, **dict(zip(rows, column, strict=True))})
        for column in zip(*rows.values(), strict=True)
    ]
    entry["energy_gev"] = [tuple(pair) for pair in entry["energy_gev"]]
    entry["nebula_deg"] = tuple(entry["nebula_deg"])
    return Published(name=name, bands=bands, **entry)


def name_of(psr: str | None) -> PublishedName | None:
    return next((name for name in get_args(PublishedName) if published(name).psr == psr), None)
