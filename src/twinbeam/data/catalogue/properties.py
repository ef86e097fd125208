"""What 3PC's main table says of a pulsar."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from astropy.io import fits

from twinbeam.data.fits_file import open_fits

_RADIO_LOUD_MJY = 0.03
"""At 1400 MHz: the usual limit (Grießmeier et al. 2021)."""


@dataclass(frozen=True)
class Properties:
    position: tuple[float, float] | None = None
    """RA and Dec, in degrees."""
    period_s: float | None = None
    edot_erg_s: float | None = None
    """None where the pulsar seems to spin up, as one that accelerates towards us can."""
    kind: Literal["young", "millisecond"] | None = None
    radio_loud: bool | None = None


def read_properties(path: Path) -> dict[str, Properties]:
    """By J name. The spin-down power is not corrected for proper motion."""
    with open_fits(path) as file:
        rows = fits.getdata(file.plain, "PULSARS_BIGFILE", memmap=False)
    return {
        row["PSRJ"]: Properties(
            position=(float(row["RAJD"]), float(row["DECJD"])),
            period_s=1 / float(row["F0"]),
            edot_erg_s=float(row["EDOT"]) if row["EDOT"] > 0 else None,
            kind="millisecond" if "m" in row["CHAR_Code"] else "young",
            radio_loud=_is_radio_loud(row["CHAR_Code"], row["S1400"]),
        )
        for row in rows
    }


def _is_radio_loud(code: str, flux_mjy: str) -> bool:
    """A radio pulsar whose flux is not listed counts as loud."""
    listed = flux_mjy.strip(" <")
    return "r" in code and (not listed or float(listed) > _RADIO_LOUD_MJY)
