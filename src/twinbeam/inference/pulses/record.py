"""A profile's measured pulses, as stored in pulses.json (see docs/pulses.md)."""

from dataclasses import dataclass, field
from typing import NamedTuple

from twinbeam.data.binned.radio import Radio


class Quantity(NamedTuple):
    symbol: str
    """In LaTeX."""
    label: str
    in_turns: bool = True


QUANTITIES = {
    "p1_phase": Quantity(r"\phi_1", "Phase of P1"),
    "p2_phase": Quantity(r"\phi_2", "Phase of P2"),
    "separation": Quantity(r"\Delta", "Separation"),
    "p1_fwhm": Quantity("w_1", "FWHM of P1"),
    "p2_fwhm": Quantity("w_2", "FWHM of P2"),
    "p1_over_p2": Quantity("h_1/h_2", "Ratio of the heights", in_turns=False),
    "bridge_share": Quantity(r"f_{\rm b}", "Bridge's share of the pulse", in_turns=False),
    "radio_lag": Quantity(r"\delta", "Lag behind the radio peak"),
}


@dataclass(frozen=True)
class Measured:
    value: float
    error: float
    """Half the width of its 68% interval."""


@dataclass(frozen=True)
class BandPulses:
    name: str
    peaks: int
    values: dict[str, Measured] = field(default_factory=dict)
    """Those of QUANTITIES that the band shows."""


@dataclass(frozen=True)
class Pulses:
    bands: list[BandPulses]
    leading: int
    """The band that stands for the pulsar: the most pulsed, of those with two peaks if any has."""
    radio: Radio | None = None

    @property
    def lead(self) -> BandPulses:
        return self.bands[self.leading]
