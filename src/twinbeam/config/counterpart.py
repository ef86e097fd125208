"""Which of 3PC's pulsars a config's photons are of."""

import re
from collections.abc import Iterator
from contextlib import suppress

from twinbeam.config.photons import Photons
from twinbeam.config.pulsar import Pulsar
from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import InputError
from twinbeam.files import read_text


def counterpart(name: str, pulsar: Pulsar) -> str | None:
    """The J name under which to check the pulsar that a config calls `name`, if any."""
    if not (pulsar.photons and pulsar.uses_photons) or pulsar.check_against is False:
        return None
    if known := pulsar.check_against or pulsar.catalogue_name:
        return known
    # A title such as "Crab, one week" starts with the name.
    title = re.split(r"[,(:]", pulsar.title or "")[0]
    for guess in (*_names_in_par_files(pulsar.photons), name, title, pulsar.published or ""):
        with suppress(ValueError):
            return j_name(guess)
    return None


def _names_in_par_files(photons: Photons) -> Iterator[str]:
    for path in filter(None, (file.path for file in photons.ephemeris)):
        with suppress(InputError):  # The job that reads it says what is wrong.
            yield from re.findall(r"(?im)^\s*PSR[JB]?[ \t]+(\S+)", read_text(path))
