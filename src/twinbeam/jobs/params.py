"""What the rules tell the catalogue's and fermipy's jobs of each pulsar.

These are tuples, since Snakemake notices no change in a parameter of any other class of ours.
"""

from pathlib import Path
from typing import NamedTuple

from twinbeam.inference.paths import PulsarPaths


class Listed(NamedTuple):
    """A pulsar of a catalogue, and the logs that say why it has no results."""

    name: str
    title: str
    psr: str
    log: Path
    fetch_log: Path


class Place(NamedTuple):
    """What tells where in the sky a pulsar is."""

    psr: str | None
    position: tuple[float, float] | None
    folded: bool
    """Whether it has folded photons, whose header states the aperture."""
    chosen: bool
    """Whether its counts chose its bands, whose record has the catalogue's position."""

    def files(self, own: PulsarPaths) -> list[Path]:
        files = [own.photons] if self.folded else []
        return [*files, own.choices] if self.chosen else files
