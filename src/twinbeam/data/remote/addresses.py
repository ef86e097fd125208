"""The default folders on the web. A config key replaces each."""

CATALOGUE_URL = (
    "https://raw.githubusercontent.com/gammapy/gammapy-data/"
    "fbafe93016c65778594289fc1127ca25a6e7d742/catalogs/fermi/"
)
LIGHTCURVE_URL = CATALOGUE_URL + "3PC_auxiliary_20230728/"
PHOTON_URL = "https://heasarc.gsfc.nasa.gov/FTP/fermi/data/lat/catalogs/3PC/photon/3deg_50MeV/"
KERNEL_URLS = (
    "https://naif.jpl.nasa.gov/pub/naif/generic_kernels/spk/planets/a_old_versions/",
    "https://naif.jpl.nasa.gov/pub/naif/generic_kernels/spk/planets/",
    "https://ssd.jpl.nasa.gov/ftp/eph/planets/bsp/",
)
CLOCK_URL = "https://raw.githubusercontent.com/ipta/pulsar-clock-corrections/main/"


def join(folder: str, name: str) -> str:
    return f"{folder.rstrip('/')}/{name}"
