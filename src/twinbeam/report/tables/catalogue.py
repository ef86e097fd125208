"""catalogue.ecsv: one row for each pulsar."""

from collections.abc import Sequence
from typing import Any

from astropy.table import MaskedColumn, Table

from twinbeam.inference.intervals.rounding import in_words, span
from twinbeam.inference.population import QUANTITIES, STATUSES, Entry
from twinbeam.inference.posterior.draws import SEEN
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.systematic import SPLIT_OFF
from twinbeam.inference.posterior.words import credible_in_words, credible_span, total_ends
from twinbeam.report.labels import band_label
from twinbeam.report.tables.pulses import pulse_columns, pulse_values
from twinbeam.report.tables.sheet import FORMAT_VERSION

_GEOMETRY = {
    "theta_a_deg": ("deg", "The viewing angle, Theta_A"),
    "rho": (None, "d sin theta_B, in light-cylinder radii"),
    "theta_q_line_deg": ("deg", "theta_Q modulo 180 deg: the axis as a line"),
    "z": (None, "d cos theta_B, in light-cylinder radii"),
    "theta_c_deg": ("deg", "The angle between the beam's axis and the spin axis"),
    "theta_q_deg": ("deg", "The azimuth by which the axis leads the site"),
}
_COLUMNS: dict[str, tuple[type, str | None, str]] = {
    "pulsar": (str, None, "Its name in the config, and its folder"),
    "status": (str, None, f"One of {', '.join(STATUSES)}"),
    "note": (str, None, "Why there is no fit"),
    "class": (str, None, "young or millisecond, from 3PC"),
    "radio_loud": (bool, None, "Detected in radio, and not listed in 3PC at 30 uJy or less"),
    "period": (float, "s", "The spin period"),
    "edot": (float, "erg / s", "3PC's spin-down power where positive, uncorrected for motion"),
    "ra": (float, "deg", "Right ascension, J2000"),
    "dec": (float, "deg", "Declination, J2000"),
    "h_test": (float, None, "H of the binned counts, added over the bands"),
    "pulses_band": (str, None, "The band whose measured pulses follow"),
    **pulse_columns(),
    "bands": (str, None, "The energy bands fitted"),
    "bins": (int, None, "In all bands together"),
    "model": (str, None, "The beam shape; of several, that with the lowest BIC"),
    "complexity": (str, None, "The rung of the ladder of models, or else the form"),
    "parameters": (int, None, "How many were fitted"),
    "deviance": (float, None, "At the lowest minimum found"),
    "p_deviance": (float, None, "The chance of so high a deviance, were the model right"),
    "p_runs": (float, None, "The same for so few runs in the residuals"),
    "geometry_band": (str, None, "The most pulsed band, whose geometry is given"),
}
for _name, (_unit, _meaning) in _GEOMETRY.items():
    _COLUMNS |= {
        _name: (float, _unit, f"{_meaning}, at the lowest minimum found"),
        f"{_name}_low": (float, _unit, "Where the stretch that holds its 90% interval starts"),
        f"{_name}_high": (float, _unit, "Where it ends; on a circle it may pass the end"),
        f"{_name}_90": (str, None, "Its 90% interval in words, with any gaps"),
    }
    if _name in QUANTITIES:
        _COLUMNS[f"{_name}_constrained"] = bool, None, "Whether it is narrow; never for theta_Q"
_COLUMNS |= {
    "flags": (str, None, "The fit's flags"),
    "simulated": (bool, None, "Whether the data are simulated"),
    "physical_model": (str, None, "The physical solution's shape, of the highest evidence"),
    "physical_converged": (bool, None, "Whether its draws converged"),
    "physical_reliable": (bool, None, "Whether they converged, and plausible beams fit a pulse"),
    "physical_describes_data": (bool, None, "Whether its residuals are within the noise"),
    "physical_model_error": (float, None, "The median of the model's own fractional error"),
    "physical_pole_offset_deg": (float, "deg", "By how much the radio's pole leads a beam's axis"),
}
_PHYSICAL = ("theta_a_deg", "rho", "z", "theta_c_deg", "theta_q_deg", "speed", "sigma_ver", *SEEN)
for _name in _PHYSICAL:
    _unit = "deg" if _name.endswith("_deg") else None
    _COLUMNS |= {
        f"physical_{_name}": (float, _unit, "The posterior's median"),
        f"physical_{_name}_low": (float, _unit, "Its 5th percentile"),
        f"physical_{_name}_high": (float, _unit, "Its 95th percentile"),
        f"physical_{_name}_90": (str, None, "In words, with any systematic error"),
        f"physical_{_name}_narrowing": (float, None, "The prior's width over the posterior's"),
    }
    if _name in SPLIT_OFF:
        for _end in ("low", "high"):
            _COLUMNS[f"physical_{_name}_{_end}_90_total"] = (
                float,
                _unit,
                "With the systematic error",
            )


def catalogue_table(entries: Sequence[Entry]) -> Table:
    """Every column is there whatever was fitted, and masked where it has no value."""
    rows, table = [_row(entry) for entry in entries], Table()
    for name, (kind, unit, meaning) in _COLUMNS.items():
        cells = [row.get(name) for row in rows]
        values = [kind() if cell is None else kind(cell) for cell in cells]
        absent = [cell in (None, "") for cell in cells]
        table[name] = MaskedColumn(values, mask=absent, unit=unit, description=meaning)
    table.meta |= {
        "format_version": FORMAT_VERSION,
        "caption": "Fitted values are of the free fit, but for those named physical."
        " Intervals hold for the model chosen, and are"
        " unreliable for a poor_fit. A narrow interval of theta_Q often misses the true value.",
    }
    return table


def _row(entry: Entry) -> dict[str, Any]:
    known = entry.properties
    row: dict[str, Any] = {"pulsar": entry.name, "status": entry.status, "note": entry.note}
    row |= {"class": known.kind, "radio_loud": known.radio_loud, "h_test": entry.h_test}
    row |= {"period": known.period_s, "edot": known.edot_erg_s}
    row |= dict(zip(("ra", "dec"), known.position or (), strict=False))
    row |= {f"{name}_constrained": entry.constrains(name) for name in QUANTITIES}
    if entry.pulses:
        row |= {"pulses_band": entry.pulses.lead.name, **pulse_values(entry.pulses.lead)}
    if entry.physical:
        row["physical_pole_offset_deg"] = entry.pole_offset_deg
        row |= _physical(entry.physical)
    if not entry.found:
        return row
    fit, tests = entry.found.fit, entry.found.goodness.joint
    row |= {
        "bands": ", ".join(map(band_label, fit.best.bands)).replace("–", "-"),
        "bins": fit.bins,
        "model": fit.model,
        "complexity": fit.form.rung or str(fit.form),
        "parameters": fit.parameters,
        "deviance": fit.best.deviance,
        "p_deviance": tests.deviance_p_value,
        "p_runs": tests.runs_p_value,
        "geometry_band": band_label(fit.best.bands[entry.band]).replace("–", "-"),
        "flags": " ".join(fit.flags),
        "simulated": fit.simulated,
    }
    for name in _GEOMETRY:
        low, high = span(interval := entry.interval(name))
        row |= {name: interval.best, f"{name}_low": low, f"{name}_high": high}
        row[f"{name}_90"] = in_words(interval)
    return row


def _physical(found: Posterior) -> dict[str, Any]:
    row: dict[str, Any] = {"model": found.fit.model, "converged": found.sampling.converged}
    row |= {"reliable": found.reliable, "describes_data": found.describes_data}
    row["model_error"] = found.model_error
    for name in _PHYSICAL:
        low, high = credible_span(interval := found.shared[name])
        row |= {name: interval.median, f"{name}_low": low, f"{name}_high": high}
        row |= {f"{name}_90": credible_in_words(interval), f"{name}_narrowing": interval.narrowing}
        row |= {f"{name}_{end}": value for end, value in total_ends(interval).items()}
    return {f"physical_{name}": v for name, v in row.items()} | {"simulated": found.fit.simulated}
