"""From a par file's lines to its orbits. Each model reads what Tempo2's of that name does."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.photons.events import DAY, to_seconds
from twinbeam.data.timing.orbit import TURN, Eccentric, Kopeikin, NearlyCircular, Orbit
from twinbeam.data.timing.par_lines import Par
from twinbeam.data.timing.par_names import ORBITAL
from twinbeam.data.timing.pint_model import Entry, verbatim
from twinbeam.data.timing.spin_lines import is_ecliptic, proper_motion
from twinbeam.data.timing.timing_noise import harmonics, read_knots

Values = defaultdict[str, float]

YEAR, MILLIARCSECOND = 365.25 * DAY, math.radians(1 / 3.6e6)
ASTRONOMICAL_UNIT = 499.00478364
_SOLAR_MASS = 4.925490947e-6
_BT = "ECC OM OMDOT GAMMA"
_DD = f"{_BT} EDOT XPBDOT"
_ELL1 = "EPS1 EPS2 EPS1DOT EPS2DOT"
_T2 = "XPBDOT PB2DOT M2 SINI A0 B0 KIN KOM MTOT"
_ECCENTRIC = {
    "BT": _BT,
    "BTX": _BT,
    "BTJ": _BT,
    "DD": f"{_DD} M2 SINI DR DTHETA",
    "DDS": f"{_DD} M2 SHAPMAX",
    "DDH": f"{_DD} H3 STIG STIGMA",
    "DDK": f"{_DD} M2 KIN KOM",
    "DDGR": "ECC OM EDOT XPBDOT M2 MTOT",
    "MSS": f"{_BT} EDOT M2 SINI DR DTHETA A0 B0 X2DOT OM2DOT",
    "T2": f"{_DD} {_T2} SHAPMAX DR DTH",
}
_CIRCULAR = {
    "ELL1": f"{_ELL1} M2 SINI",
    "ELL1H": f"{_ELL1} H3 H4 STIG STIGMA NHARM NHARMS",
    "ELL1K": "EPS1 EPS2 OMDOT LNEDOT M2 SINI",
    "T2": f"{_ELL1} {_T2}",
}
_NEEDED = {"DDH": ["H3"], "DDK": ["KIN", "KOM"], "DDGR": ["MTOT", "M2"]}
_SCALED = ("PBDOT", "XPBDOT", "A1DOT", "EDOT", "EPS1DOT", "EPS2DOT")
"""Above 1e-7, these are in units of 1e-12."""


def pint_orbit_entries(par: Par) -> list[Entry]:
    """The lines of an orbit that only PINT has, which it then evaluates too."""
    if "BINARY2" not in par and par.word("BINARY").upper() != "BT_PIECEWISE":
        return []
    if "FB0" in par and par.number("PBDOT"):
        raise par.error("PBDOT", "is lost beside FB0 in PINT's orbits", "Give FB1 instead")
    return verbatim(par, par.names(f"BINARY|{ORBITAL.pattern}"))


def read_orbits(par: Par, position: tuple[float, float]) -> list[Orbit]:
    """`position` is in radians, in the frame of the file."""
    model = par.word("BINARY", "NONE").upper()
    if model == "NONE":
        for name in par.names(r"A1|PB|FB0"):
            if par.number(name):
                raise par.error(name, "needs a BINARY line", "Name the model that was fitted")
        return []
    model = "T2" if model in ("BT1P", "BT2P") else model
    if model not in _ECCENTRIC | _CIRCULAR:
        known = ", ".join(sorted(_ECCENTRIC | _CIRCULAR))
        raise par.error("BINARY", "is not a model that can be evaluated", f"Use one of {known}")
    others = [_companion(par, k) for k in par.indices("PB_")] if model == "T2" else []
    return [_first_orbit(par, model, position), *others]


def _first_orbit(par: Par, model: str, position: tuple[float, float]) -> Orbit:
    circular = model in _CIRCULAR
    start = "TASC" if circular else "T0"
    if model == "T2":
        circular = "ECC" not in par and bool(par.names("EPS1|TASC"))
        start = "T0" if "T0" in par else "TASC"
    par.require("BINARY", "A1", start, "FB0" if "FB0" in par else "PB", *_NEEDED.get(model, []))
    names = f"A1 A1DOT A1DOT2 {(_CIRCULAR if circular else _ECCENTRIC)[model]}".split()
    if model == "T2":
        if "MTOT" in par:
            names.append("XOMDOT")
        if circular and par.names("STIG|STIGMA|H4"):
            names += _CIRCULAR["ELL1H"].split()
    values: Values = defaultdict(float, {name: _value(par, name) for name in names if name in par})
    frequency = _frequency(par, model)
    if "MTOT" in values:
        _apply_general_relativity(par, values, TURN * frequency)
    if not 0 <= values["ECC"] < 1:
        raise par.error("ECC", "is not from 0 to 1", "Mend it")
    shared = {
        "epoch": float(to_seconds(par.number(start))),
        "turns": _turns(par, model, values, frequency),
        "axis": (values["A1"], values["A1DOT"], (values["A1DOT2"] + 1e-20 * values["X2DOT"]) / 2),
        "waves": _waves(par),
        "aberration": (values["A0"], values["B0"]),
        "kopeikin": _kopeikin(par, model, values, position),
    }
    if model == "ELL1":
        shared["knots"] = read_knots(par, "ORBIFUNC", (2,))
    if circular:
        return _nearly_circular(model, values, shared)
    return _eccentric(par, model, values, shared)


def _value(par: Par, name: str) -> float:
    link = name, par.word(name).upper()
    if link == ("SINI", "KIN"):
        par.require("SINI", "KIN")
        return math.sin(math.radians(_value(par, "KIN")))
    if link == ("KIN", "STIG"):
        par.require("KIN", "STIG")
        return math.degrees(2 * math.atan(par.number("STIG")))
    value = float(par.number(name))
    return 1e-12 * value if name in _SCALED and abs(value) > 1e-7 else value


def _frequency(par: Par, model: str) -> float:
    """Of a period and a frequency, only ELL1 and BTX prefer the frequency."""
    name = "FB0" if "FB0" in par and (model in ("ELL1", "BTX") or "PB" not in par) else "PB"
    if (value := par.number(name)) <= 0:
        raise par.error(name, "is not positive", "Mend it")
    return float(value if name == "FB0" else 1 / (value * DAY))


def _turns(par: Par, model: str, values: Values, frequency: float) -> tuple[float, ...]:
    """The FB series where it applies, and otherwise the derivatives of the period."""
    orders = [k for k in par.orders("FB") if k]
    if model == "BTX":
        series = "FB0" in par or bool(orders)
    else:
        series = "FB1" in par and (model == "ELL1" or "PB" not in par)
    if series:
        higher = range(1, max(orders, default=0) + 1)
        return 0, frequency, *(float(par.number(f"FB{k}")) / math.factorial(k + 1) for k in higher)
    change = values["PBDOT"] if "MTOT" in values else _value(par, "PBDOT")
    second = -(change + values["XPBDOT"]) * frequency**2 / 2
    return 0, frequency, second, -values["PB2DOT"] * frequency**3 / 6


def _waves(par: Par) -> Callable[[Array], Array] | None:
    orders = {*par.indices("ORBWAVEC"), *par.indices("ORBWAVES")}
    if not orders:
        return None
    par.require(par.names(r"ORBWAVE[CS]\d+")[0], "ORBWAVE_OM", "ORBWAVE_EPOCH")
    terms = {
        k + 1: complex(par.number(f"ORBWAVEC{k}"), -par.number(f"ORBWAVES{k}")) for k in orders
    }
    rate, start = float(DAY * par.number("ORBWAVE_OM")), float(par.number("ORBWAVE_EPOCH"))
    return lambda mjd: harmonics(rate * (mjd - start), terms)


def _kopeikin(
    par: Par, model: str, values: Values, position: tuple[float, float]
) -> Kopeikin | None:
    if not ("KIN" in values and "KOM" in values):
        return None
    if not values["KIN"] % 180:
        raise par.error("KIN", "is an orbit seen face on, which has no A1", "Mend it")
    inclination, node = math.radians(values["KIN"]), math.radians(values["KOM"])
    east, north = (MILLIARCSECOND / YEAR * rate for rate in proper_motion(par))
    parallax = float(par.number("PX"))
    if model == "T2":
        if not par.names("PM(RA|DEC|ELONG|ELAT)"):
            return None
        # T2 has the IAU's conventions for both angles.
        inclination, node = math.pi - inclination, math.pi / 2 - node
        if parsecs := par.word("D_AOP").upper() != "PBDOT" and par.number("D_AOP"):
            parallax = 1000 / float(parsecs)
    elif "K96" in par and not par.is_on("K96"):
        east = north = 0
    motion = east, north
    return Kopeikin(
        inclination, node, motion, MILLIARCSECOND * parallax, position, is_ecliptic(par)
    )


def _apply_general_relativity(par: Par, values: Values, rate: float) -> None:
    """Set the post-Keplerian parameters from the masses (Taylor & Weisberg 1989)."""
    if not 0 < values["M2"] < values["MTOT"]:
        raise par.error("MTOT", "needs a positive M2 that is smaller", "Add or mend M2")
    total, companion, e = _SOLAR_MASS * values["MTOT"], _SOLAR_MASS * values["M2"], values["ECC"]
    pulsar, squeeze = total - companion, 1 - min(e, 0.999999) ** 2
    product = pulsar * companion
    size = newtonian = (total / rate**2) ** (1 / 3)
    for _ in range(4):
        size = newtonian * (1 + (product / total**2 - 9) * total / (2 * size)) ** (2 / 3)
    enhancement = (1 + 73 / 24 * e**2 + 37 / 96 * e**4) / squeeze**3.5
    values.update(
        SINI=values["A1"] * total / (size * companion),
        OMDOT=values["XOMDOT"] + math.degrees(3 * total / (size * squeeze) * rate) * YEAR,
        GAMMA=e * companion * (pulsar + 2 * companion) / (rate * size * total),
        PBDOT=-96 / 5 * TURN * rate ** (5 / 3) * enhancement * product / total ** (1 / 3),
        DR=(3 * pulsar**2 + 6 * product + 2 * companion**2) / (size * total),
        DTH=(3.5 * pulsar**2 + 6 * product + 2 * companion**2) / (size * total),
    )


def _eccentric(par: Par, model: str, values: Values, shared: dict[str, Any]) -> Orbit:
    mass, sine = _SOLAR_MASS * values["M2"], values["SINI"]
    if "SHAPMAX" in values:
        sine = -math.expm1(-values["SHAPMAX"])
    elif model == "DDK":
        par.every("SINI")
        sine = math.sin(math.radians(values["KIN"]))
    elif model == "DDH":
        if not (ratio := values["STIG"] or values["STIGMA"]):
            raise par.error("BINARY", "needs a STIG that is not zero", "Add it")
        mass, sine = values["H3"] / ratio**3, 2 * ratio / (1 + ratio**2)
    advance = math.radians(values["OMDOT"]) / YEAR
    parallax = MILLIARCSECOND * float(par.number("PX"))
    return Eccentric(
        **shared,
        mass=mass,
        sin_inclination=min(max(sine, -1), 1),
        eccentricity=(values["ECC"], values["EDOT"]),
        periastron=(math.radians(values["OM"]), advance, 1e-20 * values["OM2DOT"] / 2),
        einstein=values["GAMMA"],
        deformation=(values["DR"], values["DTH"] or values["DTHETA"]),
        first_order=model.startswith("BT"),
        axis_follows_anomaly=model == "MSS",
        orbital_parallax=parallax / ASTRONOMICAL_UNIT if model == "T2" else 0.0,
    )


def _nearly_circular(model: str, values: Values, shared: dict[str, Any]) -> Orbit:
    laplace = complex(values["EPS2"], values["EPS1"])
    change = complex(values["EPS2DOT"], values["EPS1DOT"]) + laplace * values["LNEDOT"] / YEAR
    return NearlyCircular(
        **shared,
        mass=_SOLAR_MASS * values["M2"],
        sin_inclination=min(max(values["SINI"], -1), 1),
        laplace=(laplace, change),
        advance=math.radians(values["OMDOT"]) / YEAR if model == "ELL1K" else None,
        shapiro=_orthometric(values) if values["H3"] else None,
    )


def _orthometric(values: Values) -> Callable[[Array], Array]:
    """The Shapiro delay of Freire & Wex (2010), from its third harmonic on."""
    h3, ratio = values["H3"], values["STIG"] or values["STIGMA"]
    if ratio and "H4" not in values:

        def exact(phase: Array) -> Array:
            shape = np.log1p(ratio**2 - 2 * ratio * np.sin(phase))
            # To Tempo2, which writes STIG, the first two harmonics are part of A1 and EPS1.
            if values["STIG"]:
                shape += ratio * (2 * np.sin(phase) - ratio * np.cos(2 * phase))
            return -2 * h3 / ratio**3 * shape

        return exact
    last = max(values["NHARMS"], 7) if "NHARMS" in values else max(values["NHARM"], 4)
    ratio = values["H4"] / h3
    orders = range(3, min(int(last), 100) + 1)
    return partial(harmonics, terms={k: 4 * h3 * ratio ** (k - 3) * (-1j) ** k / k for k in orders})


def _companion(par: Par, number: int) -> Orbit:
    """A further Keplerian orbit of the T2 model."""
    period, *names = (f"{name}_{number}" for name in ("PB", "A1", "T0", "ECC", "OM"))
    par.require(period, *names[:2])
    axis, start, e, omega = (par.number(name) for name in names)
    if par.number(period) <= 0 or not 0 <= e < 1:
        raise par.error(period, "needs to be positive, with an ECC from 0 to 1", "Mend the orbit")
    return Eccentric(
        epoch=float(to_seconds(start)),
        turns=(0, float(1 / (par.number(period) * DAY))),
        axis=(float(axis),),
        eccentricity=(float(e),),
        periastron=(math.radians(omega),),
    )
