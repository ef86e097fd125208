"""The numbers of the paper and of its follow-up, from `published.yaml` and `follow_up.yaml`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, Literal, get_args

import yaml

from twinbeam.model.form import FOUR_BEAM
from twinbeam.model.parameters import BandParameters, Model, derive

PublishedName = Literal["crab", "geminga", "dragonfly", "vela"]
FollowUpName = Literal["four_beam"]
CITATION = "Yeung, Khangulyan & Saito (2025)"
FOLLOW_UP: FollowUpName = "four_beam"
FOLLOW_UP_CITATION = "Yeung & Saito (2026)"
FOLLOW_UP_CREDIT = (
    f"The values of {FOLLOW_UP_CITATION} are from paul-kh-yeung/pulsar-four-beam-model"
    " (MIT licence)"
)


@dataclass(frozen=True)
class Published:
    name: str
    psr: str
    model: Model
    """The one that the paper prefers, and tabulates."""
    theta_a_deg: float
    nebula_deg: tuple[float, float]
    nebula_source: str
    energy_gev: list[tuple[float, float | None]]
    bands: list[BandParameters]
    """With ln N0 = 0 where the paper does not give it."""
    preference: float = math.nan
    preference_is_lower_limit: bool = False

    @property
    def is_follow_up(self) -> bool:
        """Its values are released in full, and none of the first paper's claims is about it."""
        return self.name == FOLLOW_UP

    @property
    def citation(self) -> str:
        return FOLLOW_UP_CITATION if self.is_follow_up else CITATION

    @property
    def rounding(self) -> dict[str, float]:
        """How far each tabulated value may lie from the authors' own."""
        return _content()["rounding"] | {"sigma_ver": _content()["sigma_ver_rounding"][self.model]}

    def pulses(self, column: int, shift: float) -> tuple[float, float]:
        """The phases of P1 and P2 in one of its bands, in data that lag it by `shift`."""
        theirs = derive(self.bands[column], self.theta_a_deg)
        return theirs.t1 + shift, theirs.t2 + shift

    def bands_for(self, emins: Sequence[float | None]) -> list[BandParameters]:
        return [self.bands[column] for column in self.columns(emins)]

    def columns(self, emins: Sequence[float | None]) -> list[int]:
        """For each of our bands, the paper's that starts at the nearest energy.

        Bands of unknown energy go by order if the paper has as many, and else to its second.
        """

        def nearest(emin: float) -> int:
            distances = [abs(math.log(max(emin, 1e-3) / low)) for low, _ in self.energy_gev]
            return distances.index(min(distances))

        in_order = len(emins) == len(self.bands)
        return [(k if in_order else 1) if e is None else nearest(e) for k, e in enumerate(emins)]


@cache
def _content(name: str = "published") -> dict[str, Any]:
    return yaml.safe_load((files("twinbeam.inference.paper") / f"{name}.yaml").read_text())


def claimed(key: str) -> Any:
    """A figure that the paper states for all its pulsars."""
    return _content()["claims"][key]


def _follow_up_pair(rows: dict[str, Any], column: int) -> BandParameters:
    own = {name: row[column] if isinstance(row, list) else row for name, row in rows.items()}
    return BandParameters.from_flat({"background": 0} | FOUR_BEAM.constants("plsec") | own)


def published(name: str) -> Published:
    if name == FOLLOW_UP:
        entry = dict(_content("follow_up"))
        pairs = entry.pop("first_pair"), entry.pop("second_pair")
        bands = [
            BandParameters.of_pairs([_follow_up_pair(rows, column) for rows in pairs])
            for column in range(len(entry["energy_gev"]))
        ]
    else:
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
