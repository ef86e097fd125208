"""What an analysis was made from and with, gathered from the records in its folder."""

import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from typing import Any

from twinbeam import __version__, records
from twinbeam.data.photons.selection_notes import read_selection
from twinbeam.data.timing.record import read_folding
from twinbeam.files import read_json, sha256_of
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.solutions.free import FreeSolution

FORMAT_VERSION = 1


def provenance(
    results: AnalysisPaths, pulsars: Sequence[FreeSolution], config: Mapping[str, Any]
) -> dict[str, Any]:
    versions = {("twinbeam", __version__), ("python", platform.python_version())}
    versions |= {(name, version(name)) for name in ("astropy", "matplotlib")}
    files, fits = [], []
    for pulsar in pulsars:
        own, found = results.pulsar(pulsar.name), {}
        for data in pulsar.bands:
            if "source_sha256" in data.meta:
                found[data.meta["source"]] = data.meta["source_sha256"]
        if any("photons" in data.meta for data in pulsar.bands):
            chosen, record = read_selection(own.selection), read_folding(own.folding)
            found |= {f["name"]: f["sha256"] for f in chosen.files + record.spacecraft_files}
            if record.ephemeris:
                found[record.ephemeris] = record.ephemeris_sha256
                versions.add(("pint", str(record.pint_version)))
        paths = [own.phaseogram(data.name) for data in pulsar.bands]
        found |= {path.name: sha256_of(path) for path in paths}
        files += [{"pulsar": pulsar.name, "name": k, "sha256": v} for k, v in found.items()]
        for model, fit in pulsar.fits.items():
            stored = read_json(own.fit(model), records.FORMAT_VERSION)
            versions |= {
                ("twinbeam", stored["twinbeam_version"]),
                *stored["library_versions"].items(),
            }
            fits.append(
                {"pulsar": pulsar.name, "model": model, "effort": fit.effort, "seed": fit.seed}
            )
    return {
        "format_version": FORMAT_VERSION,
        "versions": [f"{name} {number}" for name, number in sorted(versions)],
        "fits": fits,
        "files": files,
        "config": config,
    }
