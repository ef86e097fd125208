"""The arrival time that has phase zero (TZRMJD), and the dispersion that delayed it."""

import math

import numpy as np
from pint.observatory import Observatory, get_observatory

from twinbeam.data.timing.par_lines import ZERO, Par
from twinbeam.data.timing.pint_model import Entry, entry
from twinbeam.data.timing.spin_lines import epoch

_YEAR = 365.25
_SOLAR_WIND = np.longdouble(4)
"""Tempo2's default, in electrons a cubic centimetre at 1 AU."""
_BARYCENTRE = ("@", "bat", "ssb", "bary", "barycenter")
_OTHER_CODES = {
    "hob": "hobart",
    "arecebo": "arecibo",
    "stl_bat": "bat",
    "q": "jbdfb",
    "j": "mkiii",
    "l": "darnhall",
    "n": "defford",
}
_TEMPO2_CODES = {"2": "narrabri", "5": "uao", "6": "dss_43", "y": "jodrell", "k": "knockin"}
"""These mean other telescopes to Tempo and PINT."""


def reference_entries(par: Par, by_tempo2: bool) -> list[Entry]:
    """Dispersion delays no photon, so PINT is given the one DM that held at TZRMJD."""
    when, code = par.number("TZRMJD"), par.word("TZRSITE", "ssb").lower()
    infinite = par.word("TZRFRQ").upper().startswith("INF")
    frequency = 0 if infinite else par.number("TZRFRQ")
    measure = _dispersion_measure(par, float(when))
    dispersion = [
        entry(par, "DM", measure),
        *_other_dispersion(par, at_earth=code not in _BARYCENTRE),
    ]
    if not when:
        return []
    code = (_OTHER_CODES | (_TEMPO2_CODES if by_tempo2 else {})).get(code, code)
    found = [entry(par, "TZRMJD"), entry(par, "TZRSITE", _site(par, code))]
    if code in ("@", "bat") and frequency > 0:
        frequency = 0
        if measure:
            par.note(
                "TZRMJD is at the barycentre, where Tempo2 takes it as free of dispersion whatever"
                f" {par.line('TZRFRQ')} says; TZRSITE ssb applies the DM, as Tempo and PINT do"
            )
    return [*found, entry(par, "TZRFRQ", frequency if frequency > 0 else "inf"), *dispersion]


def _site(par: Par, code: str) -> str:
    """Asked for a name that it lacks, PINT would look on the web."""
    get_observatory("barycenter")  # PINT registers its sites when first asked for one.
    for name, aliases in Observatory.names_and_aliases().items():
        if code not in (name, *aliases):
            continue
        if name == "stl_geo":
            raise par.error(
                "TZRSITE",
                "is a spacecraft, and a par file does not say where that was at TZRMJD",
                "Use coe, the geocentre, which moves all phases alike by its light-time",
            )
        return str(name)
    raise par.error("TZRSITE", "is no telescope that PINT knows", "Use PINT's name for it")


def _dispersion_measure(par: Par, when: float) -> float:
    years = (when - float(epoch(par, "DMEPOCH"))) / _YEAR
    taylor = not par.word("DM_SERIES").upper().startswith("P")
    measure = float(par.number("DM"))
    windows = 0.0
    for k in {*par.indices("DMX_"), *par.indices("DMXR1_"), *par.indices("DMXR2_")}:
        step, start, stop = (par.number(f"{name}_{k}") for name in ("DMX", "DMXR1", "DMXR2"))
        if start < when < stop:
            windows += float(step)
    knots = sorted(par.numbers(line, 2) for name in ("DMOFF", "_DM") for line in par.every(name))
    par.every("_CM")  # Tempo2 fits this part, and keeps it out of the phases.
    if "DMMODEL" in par:
        measure = measure if par.word("DMMODEL").upper() == "DM" else float(par.number("DMMODEL"))
        measure += float(np.interp(when, *np.array(knots, float).T)) if knots else 0
    else:
        measure += windows
    for order in par.orders("DM"):
        divisor = math.factorial(order) if taylor else 1
        measure += float(par.number(f"DM{order}")) * years**order / divisor
    sine, cosine = (float(par.number(name)) for name in ("DM_S1YR", "DM_C1YR"))
    return measure + sine * math.sin(2 * math.pi * years) + cosine * math.cos(2 * math.pi * years)


def _other_dispersion(par: Par, at_earth: bool) -> list[Entry]:
    density = par.number("NE_SW", _SOLAR_WIND if at_earth else ZERO)
    found = [entry(par, "NE_SW", density if par.number("IPM", np.longdouble(1)) else ZERO)]
    found += [entry(par, f"FD{k + 1}") for k in range(max(par.orders("FD"), default=0))]
    # SWM 1 is a power law to PINT, which then writes SWP, and a map of the Sun to Tempo2.
    return [*found, entry(par, "SWM")] if "SWP" in par else found
