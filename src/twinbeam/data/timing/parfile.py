"""Par files of Tempo, Tempo2 and PINT."""

import io
import math
import re
import warnings
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pint.models import TimingModel, get_model
from pint.models.tcb_conversion import transform_mjd_parameter
from pint.observatory import Observatory, get_observatory

from twinbeam.data.events import to_mjd
from twinbeam.data.phaseogram import Array
from twinbeam.data.timing import shortcut
from twinbeam.data.timing.ephemeris import Part
from twinbeam.data.timing.timer import Arrivals, Timer
from twinbeam.errors import InputError

Lines = list[list[str]]

_HARMLESS = re.compile(
    r"EPHVER|TRACK|TRES|NITS|NTOA|NPRNT|CHI2R?|MODE|PSRB|DM_SERIES|CONSTRAIN|INFO"
    r"|TN(?:RED|DM|EF|EQ|SQ|ECORR|SUBTRACT|GLOBAL).*|T2E(?:FAC|QUAD)|CORRECT_TROPOSPHERE"
)
"""Left out, as they shift no photon: bookkeeping, noise models, and the air over a telescope."""
_SHIFTS_PHASE = re.compile(r"GL.*|WAVE.*|S?IFUNC.*|FB?\d+|P[0-2]?|PDOT|.*DOT|.*_\d+|PHASE|EXP.*")


class ParFile(Part):
    def covers(self, seconds: Array) -> NDArray[np.bool_]:
        mjd = to_mjd(seconds)
        return (mjd >= self.span[0]) & (mjd <= self.span[1])

    def exact_phases(self, timer: Timer, arrivals: Arrivals) -> Array:
        return timer.phases(arrivals)

    def fast_phases(self, timer: Timer, arrivals: Arrivals) -> Array:
        return shortcut.spin(timer, shortcut.barycentre(timer, arrivals))

    def cautions(self, seconds: Array) -> list[str]:
        found, mjd = [], to_mjd(seconds)
        limits = zip(("START", "FINISH"), self.span, strict=True)
        if missing := [name for name, limit in limits if math.isinf(limit)]:
            found.append(
                f"the ephemeris has no {' or '.join(missing)}, so it is taken to hold from MJD"
                f" {mjd.min():.0f} to {mjd.max():.0f}; look at phase against time"
            )
        if "IFunc" in self.model.components:
            names = self.model.get_prefix_mapping("IFUNC").values()
            knots = [float(self.model[name].quantity[0].value) for name in names]
            if beyond := int(((mjd < min(knots)) | (mjd > max(knots))).sum()):
                found.append(f"{beyond} photons lie beyond the IFUNC terms, which are held there")
        return found


def parse_par(path: Path, text: str, overrides: Mapping[str, str | None]) -> ParFile:
    """`overrides` replace the file's lines for some parameters; None removes one."""
    lines, notes = _lines(text, overrides), []
    values = {name: words[0].upper() for name, *words in lines if words}
    if "F0" not in values:
        raise InputError(path, "has no F0", "Give a par file, or a Jodrell Bank .gro file")
    units = values.get("UNITS")
    if units is None:
        # Tempo2 marks its own files with EPHVER 5, and leaves its default of TCB unsaid.
        units = "TCB" if re.fullmatch(r"[5-9](\.0*)?", values.get("EPHVER", "")) else "TDB"
        if "EPHVER" not in values:
            notes.append("the ephemeris has neither UNITS nor EPHVER, and is read as TDB")
    lines = [line for line in lines if line[0] != "UNITS"]
    units = "TCB" if units == "SI" else units
    model, unknown = build_model(path, [*lines, ["UNITS", units]])
    _check_model(path, model, unknown)
    if unknown:
        notes.append(f"PINT does not know {', '.join(unknown)}, which the phases leave out")
    if units == "TCB" and "AbsPhase" in model.components:
        _convert_reference_time(model)
    start, finish = model.START.value, model.FINISH.value
    ephemeris = ParFile(path, model, (float(start or -math.inf), float(finish or math.inf)))
    ephemeris.warnings += notes
    return ephemeris


def _lines(text: str, overrides: Mapping[str, str | None]) -> Lines:
    """Each line's words, without comments or exact repeats."""
    replaced = {name.upper(): value for name, value in overrides.items()}
    split = (line.partition("#")[0].split() for line in text.splitlines())
    lines = dict.fromkeys((words[0].upper(), *words[1:]) for words in split if words)
    kept = [list(line) for line in lines if line[0] != "C" and line[0] not in replaced]
    return kept + [[name, *value.split()] for name, value in replaced.items() if value is not None]


def build_model(path: Path, lines: Lines) -> tuple[TimingModel, list[str]]:
    """PINT's model, in TDB, and the names that PINT passed over and that may matter."""
    text = "\n".join(" ".join(line) for line in lines if not _HARMLESS.fullmatch(line[0]))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            model = get_model(
                io.StringIO(text), allow_name_mixing=True, allow_tcb=True, allow_T2=True
            )
        except Exception as error:  # PINT raises a dozen kinds, built-in ones among them.
            cause = " ".join(str(error).split()).rstrip(".") or type(error).__name__
            raise InputError(path, f"PINT cannot use it ({cause})", "Mend the file") from None
    unknown = (re.match(r"Unrecognized parfile line '([^ ']+)", str(w.message)) for w in caught)
    return model, [match[1] for match in unknown if match]


def _check_model(path: Path, model: TimingModel, unknown: list[str]) -> None:
    if vital := [name for name in unknown if _SHIFTS_PHASE.fullmatch(name)]:
        raise InputError(
            path,
            f"PINT does not know {', '.join(vital)}, which would change the phases",
            "Give an ephemeris without it, or photons that already have PULSE_PHASE",
        )
    if not any(name.startswith("Astrometry") for name in model.components):
        raise InputError(path, "has no position", "Add RAJ and DECJ, or ELONG and ELAT")
    if model.PEPOCH.value is None or not model.F0.value > 0:
        raise InputError(path, "needs a PEPOCH and a positive F0", "Add or mend those lines")
    if "IFunc" in model.components and model.SIFUNC.value != 2:
        raise InputError(
            path,
            f"has SIFUNC {model.SIFUNC.value:g}, and PINT follows Tempo2 only for SIFUNC 2",
            "Fit the IFUNC terms again with linear interpolation",
        )
    if "AbsPhase" in model.components:
        get_observatory("barycenter")  # PINT registers its sites when first asked for one.
        sites = Observatory.names_and_aliases()
        if model.TZRSITE.value.lower() not in {*sites, *(a for v in sites.values() for a in v)}:
            raise InputError(
                path, f"PINT does not know TZRSITE {model.TZRSITE.value}", "Use PINT's name for it"
            )


def _convert_reference_time(model: TimingModel) -> None:
    """PINT leaves TZRMJD as it is, which is right at a telescope but not at the barycentre."""
    if get_observatory(model.TZRSITE.value).name == "barycenter":
        transform_mjd_parameter(model, "TZRMJD", backwards=False)
