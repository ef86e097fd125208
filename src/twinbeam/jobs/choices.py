"""What a short config leaves to the counts and the catalogue, and the record of that."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from twinbeam.config.pulsar import Band, Pulsar
from twinbeam.data.binned.banding import choose_bands
from twinbeam.data.binned.lightcurves import LightCurve
from twinbeam.data.binned.phaseogram import EmptyBandError, Phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.data.catalogue.properties import Properties, read_properties
from twinbeam.data.photons.binning import bin_photons
from twinbeam.files import write_json
from twinbeam.records import FORMAT_VERSION, read_record


@dataclass(frozen=True)
class Choices:
    psr: str | None
    source: str | None
    properties: Properties
    bands: list[Band]
    h_test: float
    """Of the bands, added up."""


def chosen_bands(pulsar: Pulsar, source: Path | None) -> list[Band]:
    """`source` is its light curve or its folded photons."""
    if pulsar.bands:
        return list(map(pulsar.completed, pulsar.bands))
    assert source
    curve = LightCurve(source)

    def binned(emin: float, emax: float | None) -> Phaseogram | None:
        try:
            if pulsar.photons:
                return bin_photons(source, "", emin, emax, 400)
            return curve.band("", emin, emax)
        except EmptyBandError:
            return None

    chosen = choose_bands(binned).items()
    return [pulsar.completed(Band(name=name, emin=low, emax=high)) for name, (low, high) in chosen]


def record_choices(
    pulsar: Pulsar,
    bands: Sequence[Band],
    binned: Sequence[Phaseogram],
    source: Path | None,
    catalogue: Path | None,
) -> Choices:
    psr = pulsar.catalogue_name
    listed = read_properties(catalogue)[psr] if psr and catalogue else Properties()
    position, period = pulsar.known_position or listed.position, pulsar.period or listed.period_s
    pairs = zip(bands, binned, strict=True)
    return Choices(
        psr,
        source.name if source else None,
        replace(listed, position=position, period_s=period),
        [band.model_copy(update={"bins": data.counts.size}) for band, data in pairs],
        sum(map(h_statistic, binned)),
    )


def write_choices(choices: Choices, path: Path) -> None:
    bands = [band.model_dump(mode="json", exclude={"file", "credit"}) for band in choices.bands]
    content = vars(choices) | {"properties": asdict(choices.properties), "bands": bands}
    write_json(path, {"format_version": FORMAT_VERSION, **content})


def read_choices(path: Path) -> Choices:
    return read_record(Choices, path)
