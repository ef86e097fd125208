"""Photons' energies in MeV, from any unit or from channels, and energies in words."""

from dataclasses import dataclass

import numpy as np
from astropy import units

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import FitsFile
from twinbeam.data.photons.instruments import CHANNELS, is_cherenkov, is_lat, telescope
from twinbeam.errors import InputError

IN_MEV = {"eV": 1e-6, "keV": 1e-3, "MeV": 1.0, "GeV": 1e3, "TeV": 1e6}
_CHANNEL_COLUMNS = ("PI", "PHA", "CHANNEL")


@dataclass(frozen=True)
class EnergyColumn:
    """What the user says of the energies. The file's header settles the rest."""

    name: str | None = None
    unit: str | None = None
    kev_per_channel: float | None = None
    kev_offset: float | None = None


def read_energies(file: FitsFile, given: EnergyColumn) -> tuple[Array, str | None]:
    """NaN where a photon has none, and the conversion in words, unless the column's unit tells."""
    column = file.column("EVENTS", given.name or _usual_column(file, given))
    values, name = file.floats("EVENTS", column.name), column.name
    own = mev_per(column.unit)
    channels = CHANNELS.get(telescope(file)) if name.upper() == "PI" else None
    if given.kev_per_channel:
        if own:
            cause = f"{name} is in {column.unit}, not in channels"
            raise InputError(file.path, cause, "Remove kev_per_channel, or change energy_column")
        usual = channels[1] if channels else 0.0
        offset = usual if given.kev_offset is None else given.kev_offset
        return _from_channels(values, name, given.kev_per_channel, offset)
    if given.unit:
        return in_mev(values, IN_MEV[given.unit]), f"{name} is taken to be in {given.unit}"
    if own:
        return in_mev(values, own), None
    if channels:
        return _from_channels(values, name, *channels)
    if name.upper() in _CHANNEL_COLUMNS or str(column.unit).lower().startswith(("chan", "adu")):
        cause = f"{name} holds channels, whose energies are not known for this instrument"
        raise InputError(file.path, cause, "Give kev_per_channel, and kev_offset if there is one")
    if not column.unit and is_cherenkov(file):
        return in_mev(values, IN_MEV["TeV"]), f"{name} is taken to be in TeV, as in DL3"
    if not column.unit and is_lat(file):
        return in_mev(values, 1), None if telescope(file) else f"{name} is taken as MeV"
    cause = f"{name} is in {column.unit!r}" if column.unit else f"{name} has no unit"
    raise InputError(file.path, cause, f"Give energy_unit, one of {', '.join(IN_MEV)}")


def _usual_column(file: FitsFile, given: EnergyColumn) -> str:
    channels = [name for name in _CHANNEL_COLUMNS if file.has("EVENTS", name)]
    if file.has("EVENTS", "ENERGY"):
        # X-ray software adds an ENERGY without a unit, which its channels then explain.
        unclear = not (file.column("EVENTS", "ENERGY").unit or given.unit or is_lat(file))
        return channels[0] if channels and (given.kev_per_channel or unclear) else "ENERGY"
    if not channels:
        file.header("EVENTS")
        remedy = f"Name one as energy_column. Its columns are {', '.join(file.tables()['EVENTS'])}"
        raise InputError(file.path, "has no column ENERGY or PI", remedy)
    return channels[0]


def _from_channels(channels: Array, name: str, step: float, offset: float) -> tuple[Array, str]:
    words = f"energies are {step:g} keV x {name}"
    if offset:
        words += f" {'+' if offset > 0 else '-'} {abs(offset):g} keV"
    kev = np.where(channels >= 0, step * channels.astype(float) + offset, np.nan)
    return in_mev(kev, IN_MEV["keV"]), words


def mev_per(unit: str | None) -> float | None:
    """None unless it is a unit of energy. Headers write MEV and Mev too, and never mean meV."""
    spelt = {name.lower(): factor for name, factor in IN_MEV.items()}
    try:
        return spelt.get(str(unit).strip().lower()) or float(units.Unit(unit).to(units.MeV))
    except (TypeError, ValueError):
        return None


def in_mev(values: Array, factor: float) -> Array:
    """NaN for what is no energy. Rounding keeps a channel that starts at a band's edge in it."""
    if factor != 1:
        values = np.round(values.astype(float) * factor, 12)
    return np.where(np.isfinite(values) & (values > 0), values, np.nan)


def readable_unit(gev: float) -> tuple[str, float]:
    """A unit for this energy, and how many of it make a GeV. The LAT's whole range is in GeV."""
    name = "keV" if gev < 1e-3 else "MeV" if gev < 1e-2 else "GeV" if gev < 1e3 else "TeV"
    return name, IN_MEV["GeV"] / IN_MEV[name]


def in_words(emin_gev: float, emax_gev: float | None, dash: str = "-") -> str:
    """Such as "2-8 keV" or ">1 TeV"."""
    unit, scale = readable_unit(emin_gev or emax_gev or 1)
    low = f"{emin_gev * scale:g}"
    return f">{low} {unit}" if emax_gev is None else f"{low}{dash}{emax_gev * scale:g} {unit}"
