"""The real pulsars on which the physical solution is tested."""

from common import PULSARS, lightcurve_bands, lightcurve_path

from twinbeam.config.pulsar import Pulsar
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.jobs.choices import chosen_bands
from twinbeam.jobs.sources import from_binned

OTHERS = """J1709-4429 J1057-5226 J0007+7303 J1952+3252 J1809-2332 J0614-3329 J1048-5832 J2229+6114
J0030+0451 J0205+6449 J0357+3205 J0631+1036 J0751+1807 J1124-5916 J1357-6429 J1513-5908 J1640+2224
J1902-5105 J2043+1711 J2240+5832""".split()  # noqa: SIM905
"""Of all brightnesses."""
BRIGHT = """J0835-4510 J0633+1746 J0534+2200 J1709-4429 J2021+3651 J1057-5226 J0007+7303 J1836+5925
J2021+4026 J1809-2332 J1826-1256 J1907+0602 J1952+3252 J1813-1246 J1028-5819 J1048-5832 J2229+6114
J1732-3131 J0614-3329 J1231-1411""".split()  # noqa: SIM905


def bands_of(name: str) -> list[Phaseogram]:
    if name in PULSARS:
        return lightcurve_bands(name)
    pulsar, path = Pulsar(lightcurve=name), lightcurve_path(name)
    return [from_binned(band, path) for band in chosen_bands(pulsar, path)]
