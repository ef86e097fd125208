"""3PC's pulsars, by the names that people type."""

import re
import unicodedata
from functools import cache

from twinbeam.data.catalogue.files import lightcurve_checksums
from twinbeam.errors import nearest

_COMMON = {
    "CTA 1": "J0007+7303",
    "3C 58": "J0205+6449",
    "Morla": "J0357+3205",
    "Crab": "J0534+2200",
    "Geminga": "J0633+1746",
    "Monogem": "J0659+1414",
    "Vela": "J0835-4510",
    "Rabbit": "J1418-6058",
    "Mouse": "J1747-2958",
    "Duck": "J1801-2451",
    "Taz": "J1809-2332",
    "Eel": "J1826-1256",
    "CTB 80": "J1952+3252",
    "Black Widow": "J1959+2048",
    "Dragonfly": "J2021+3651",
    "Gamma Cygni": "J2021+4026",
    "Boomerang": "J2229+6114",
}
_B1950 = """
    B0114+58 J0117+5914  B0136+57 J0139+5814  B0531+21 J0534+2200  B0540-69 J0540-6919
    B0656+14 J0659+1414  B0727-18 J0729-1836  B0740-28 J0742-2822  B0833-45 J0835-4510
    B0906-49 J0908-4913  B0919+06 J0922+0638  B1046-58 J1048-5832  B1055-52 J1057-5226
    B1221-63 J1224-6407  B1338-62 J1341-6220  B1509-58 J1513-5908  B1610-50 J1614-5048
    B1643-43 J1646-4346  B1702-19 J1705-1906  B1706-44 J1709-4429  B1727-33 J1730-3350
    B1727-47 J1731-4744  B1754-24 J1757-2421  B1757-24 J1801-2451  B1820-30A J1823-3021A
    B1821-24A J1824-2452A  B1853+01 J1856+0113  B1855+09 J1857+0943  B1930+22 J1932+2220
    B1937+21 J1939+2134  B1951+32 J1952+3252  B1957+20 J1959+2048
"""


@cache
def _known() -> dict[str, str]:
    words = _B1950.split()
    older = dict(zip(words[::2], words[1::2], strict=True))
    return {psr: psr for psr in lightcurve_checksums()} | older | _COMMON


def _plain(name: str) -> str:
    text = re.sub("[−‐‑‒–—]", "-", unicodedata.normalize("NFKC", name).casefold())
    return re.sub(r"^(the |psr)|pulsar$|[\s_]", "", text.strip())


@cache
def _by_plain_name() -> dict[str, str]:
    return {_plain(name): psr for name, psr in _known().items()}


def j_name(typed: str, remedy: str = "Give a J name such as J0534+2200") -> str:
    """Raises ValueError, with the nearest names, for a pulsar that 3PC lacks."""
    plain, known = _plain(typed), _by_plain_name()
    if psr := known.get(plain) or known.get(f"j{plain}") or known.get(f"b{plain}"):
        return psr
    hint = nearest(f"j{plain}" if plain[:3].isdigit() else plain, _known())
    raise ValueError(f"{typed!r} is not a pulsar in 3PC. {hint}{remedy}")
