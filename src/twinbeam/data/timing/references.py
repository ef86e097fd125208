"""The planetary kernel and the clock files that an ephemeris asks for, or stand-ins for them."""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from astropy.time import Time
from astropy.utils import data, iers
from jplephem.spk import SPK
from loguru import logger
from pint import solar_system_ephemerides
from pint.observatory import Observatory, global_clock_corrections

from twinbeam.cache import cache_folder
from twinbeam.data.remote.addresses import CLOCK_URL, KERNEL_URLS, join
from twinbeam.data.remote.fetch import Access, fetch, find_in_mirror
from twinbeam.errors import InputError

SHIPPED_KERNEL = "DE421"
PLAIN_CLOCK = "TT(TAI)"


@dataclass(frozen=True)
class Sources:
    """Where kernels and clock files come from."""

    access: Access
    kernel_urls: Sequence[str] = KERNEL_URLS
    clock_url: str = CLOCK_URL


@contextmanager
def pint_settings(*, online: bool) -> Iterator[None]:
    """PINT remarks on much, many times over. What matters, twinbeam reports once.

    Astropy's tables of leap seconds and of the Earth's orientation are never renewed. They matter
    only for a reference arrival time at a telescope, and those that come with astropy give that to
    better than a microsecond.
    """
    logger.disable("pint")
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            data.conf.set_temp("allow_internet", online),
            iers.conf.set_temp("auto_download", False),
            iers.conf.set_temp("auto_max_age", None),
        ):
            yield
    finally:
        logger.enable("pint")


@contextmanager
def using(sources: Sources) -> Iterator[None]:
    """Let PINT reach for clock files at the given address, and astropy for nothing."""
    clocks = global_clock_corrections
    before = clocks.global_clock_correction_url_base, clocks.global_clock_correction_url_mirrors
    base = clocks.global_clock_correction_url_base = join(sources.clock_url, "")
    clocks.global_clock_correction_url_mirrors = [base]
    try:
        with pint_settings(online=not sources.access.offline):
            yield
    finally:
        clocks.global_clock_correction_url_base, clocks.global_clock_correction_url_mirrors = before


def load_kernel(wanted: str | None, sources: Sources, substitutions: list[str]) -> str:
    """Make PINT use the kernel that is wanted, or else the one that is shipped. Returns which."""
    name = (wanted or SHIPPED_KERNEL).upper()
    path = None if name == SHIPPED_KERNEL else _find_kernel(name, sources)
    if path is None:
        if name != SHIPPED_KERNEL:
            substitutions.append(
                f"the planetary kernel {name} is not at hand, so {SHIPPED_KERNEL} stands in for"
                f" it (to use it, put {name.lower()}.bsp in the mirror folder)"
            )
        name, path = SHIPPED_KERNEL, Path(str(files("skyfield_data") / "data/de421.bsp"))
    # PINT does not switch back to a kernel that it has loaded before.
    solar_system_ephemerides.loaded_ephems.clear()
    solar_system_ephemerides.load_kernel(name, path=str(path))
    return name


def _find_kernel(name: str, sources: Sources) -> Path | None:
    if not re.fullmatch(r"DE\d+[A-Z]?", name):
        return None
    cached = cache_folder() / "kernels" / f"{name.lower()}.bsp"
    if mirrored := find_in_mirror(cached.name, sources.access.mirror):
        if not _is_kernel(mirrored):
            raise InputError(mirrored, "is not a whole planetary kernel", "Fetch it again")
        return mirrored
    for folder in sources.kernel_urls:
        if _is_kernel(cached):
            break
        try:
            fetch(join(folder, cached.name), cached, None, sources.access, attempts=2)
        except InputError:
            continue
    return cached if _is_kernel(cached) else None


def _is_kernel(path: Path) -> bool:
    try:
        with SPK.open(str(path)) as kernel:
            return 8 * max(segment.end_i for segment in kernel.segments) <= path.stat().st_size
    except Exception:  # jplephem has no error of its own for a file that it cannot read.
        return False


def load_clock(wanted: str | None, substitutions: list[str]) -> str | None:
    """The BIPM realisation of TT to correct to, or None for TT(TAI), which Fermi keeps."""
    name = (wanted or PLAIN_CLOCK).upper()
    # Tempo2 has no TT(BIPM) without a year, and takes TT(TAI) for it.
    if name in (PLAIN_CLOCK, "UNCORR", "TT(BIPM)"):
        return None
    if realisation := re.fullmatch(r"TT\((BIPM\d+)\)", name):
        version = realisation[1]
        try:
            Observatory.bipm_correction(Time([55000], format="mjd"), version)
        except ValueError:
            pass
        else:
            return version
    substitutions.append(
        f"the clock {name} is not at hand, so {PLAIN_CLOCK} stands in for it"
        " (this moves all phases alike, by up to 28 us)"
    )
    return None
