"""Which radio pulse belongs to a pulsar's bands, and where it lies in their phases."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from twinbeam.config.pulsar import Pulsar
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.radio import Radio, radio_of_lightcurve, read_radio
from twinbeam.inference.selfcheck.record import SelfCheck


def given_radio(value: float | Path) -> Radio:
    return read_radio(value) if isinstance(value, Path) else Radio(value % 1)


def radio_of(
    pulsar: Pulsar,
    bands: Sequence[Phaseogram],
    lightcurve: Path | None,
    check: SelfCheck | None = None,
) -> Radio | None:
    """The user's own, else the ephemeris's, else the light curve's. Each moves with the offset.

    Folded photons get the light curve's only through a `check` that tells their phase zero.
    """
    from_files = {band.name for band in pulsar.bands if band.file}
    own = [data for data in bands if data.name not in from_files]
    if pulsar.radio is not None:
        radio = None if pulsar.radio is False else given_radio(pulsar.radio)
    elif own and own[0].meta.get("radio_at_zero"):
        radio = Radio(0.0)
    else:
        radio = _in_input_phases(lightcurve, check) if lightcurve and own else None
    return radio and radio.shifted(
        own[0].meta.get("phase_offset", 0) if own else _moved(pulsar, bands)
    )


def _in_input_phases(lightcurve: Path, check: SelfCheck | None) -> Radio | None:
    radio = radio_of_lightcurve(lightcurve)
    if not (radio and check):
        return radio
    if check.shift is None or check.faults.keys() - {"shifted"}:
        return None
    error = math.hypot(radio.error, check.shift_error or 0)
    return replace(radio, error=error).shifted(-check.shift)


def _moved(pulsar: Pulsar, bands: Sequence[Phaseogram]) -> float:
    """How far the first band moved, in whole bins. Its file may record an earlier offset too."""
    offset = pulsar.completed(pulsar.bands[0]).phase_offset or 0
    return float(replace(bands[0], meta={}).shifted(offset).meta["phase_offset"])
