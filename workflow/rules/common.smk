# The checked config, and the functions through which rules read it. Each function gives a job
# only the settings that shape its own output, so that a change reruns no more than it must.

import json
import os
import sys
from pathlib import Path

from snakemake.utils import update_config

from twinbeam.configfile import check_config, read_config
from twinbeam.data.catalogue import lightcurve_checksums, lightcurve_file
from twinbeam.errors import InputError
from twinbeam.model.parameters import MODELS
from twinbeam.settings.photons import PhotonChoice
from twinbeam.settings.shapefile import LISTED


def load_settings():
    """`twinbeam run`'s file, or else those of --configfile, or else the example; then --config.

    There is no `configfile:` directive, whose pulsars would leak into a user's analysis.
    """
    chosen = os.environ.get("TWINBEAM_CONFIG")
    paths = [*([chosen] if chosen else []), *workflow.overwrite_configfiles]
    paths = [Path(path) for path in paths or [Path(workflow.basedir, "config", "example.yaml")]]
    content = {}
    try:
        for path in paths:
            update_config(content, read_config(path))
        update_config(content, config)
        return check_config(content, paths[0])
    except InputError as error:
        sys.exit(f"error: {error}")


SETTINGS = load_settings()
RESULTS = f"results/{SETTINGS.analysis}"
LOGS = f"logs/{SETTINGS.analysis}"
# How files are reached is no parameter of any job, so the scripts find it in the config.
config["downloads"] = SETTINGS.downloads()
config["access"] = SETTINGS.model_dump(include={"mirror", "offline"})
config["references"] = SETTINGS.model_dump(include={"kernel_urls", "clock_url"})
os.environ[LISTED] = json.dumps({name: str(file) for name, file in SETTINGS.shapes.items()})
FOLDED = [name for name, pulsar in SETTINGS.pulsars.items() if pulsar.uses_photons]


wildcard_constraints:
    pulsar="[^/]+",
    band="[^/]+",
    folder="3pc|[0-9a-f]{8}",
    name="[^/]+",
    model="|".join([*MODELS, *SETTINGS.shapes]),
    number="[0-9]+",


def on_disk(file):
    return str(file.path or f"resources/{file.cached}")


def photons_of(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].photons


def photon_files(wildcards):
    return [on_disk(file) for file in photons_of(wildcards).file]


def spacecraft_files(wildcards):
    return [on_disk(file) for file in photons_of(wildcards).spacecraft]


def ephemeris_file(wildcards):
    file = photons_of(wildcards).ephemeris
    if file is None:
        return []
    return str(file.path or f"{RESULTS}/{wildcards.pulsar}/ephemeris_{file.cached}")


def gti_file(wildcards):
    gti = photons_of(wildcards).gti
    return str(gti) if isinstance(gti, Path) else []


def photon_choice(wildcards):
    keys = set(PhotonChoice.model_fields)
    return photons_of(wildcards).model_dump(mode="json", include=keys, exclude_none=True)


def band_input(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    if file := pulsar.band(wildcards.band).file:
        return str(file)
    if pulsar.photons:
        return [f"{RESULTS}/{wildcards.pulsar}/{name}" for name in ("photons.fits", "folding.json")]
    if pulsar.lightcurve in lightcurve_checksums():
        return f"resources/3pc/{lightcurve_file(pulsar.lightcurve)}"
    return pulsar.lightcurve or []


def band_settings(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].band(wildcards.band).model_dump(mode="json")


def simulation_settings(wildcards):
    simulation = SETTINGS.pulsars[wildcards.pulsar].simulate
    return simulation and simulation.model_dump()


def phaseograms(wildcards):
    bands = SETTINGS.pulsars[wildcards.pulsar].bands
    return [f"{RESULTS}/{wildcards.pulsar}/phaseogram_{band.name}.ecsv" for band in bands]


def band_order(wildcards):
    # Snakemake compares inputs as sets, and so would not notice that bands changed places.
    return [band.name for band in SETTINGS.pulsars[wildcards.pulsar].bands]


def fit_settings(wildcards):
    return SETTINGS.fit_settings(wildcards.pulsar).model_dump(mode="json", exclude_defaults=True)


def search_settings(wildcards):
    return SETTINGS.fit_settings(wildcards.pulsar).search()


def shape_file(wildcards):
    file = SETTINGS.shapes.get(wildcards.model)
    return str(file) if file else []


def paper_pulsar(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].paper_pulsar


def polarisation_file(wildcards):
    file = SETTINGS.pulsars[wildcards.pulsar].polarisation
    return str(file) if file else []


def constraint_settings(wildcards):
    constraint = SETTINGS.pulsars[wildcards.pulsar].constraints[wildcards.name]
    return constraint.spelt_out(wildcards.name, band_order(wildcards))


def replica_files(wildcards):
    folder, numbers = f"{RESULTS}/{wildcards.pulsar}/bootstrap", range(SETTINGS.bootstrap.replicas)
    return [f"{folder}/{model}_{number}.json" for model in MODELS for number in numbers]


def folded_photons(wildcards):
    return f"{RESULTS}/{wildcards.pulsar}/photons.fits" if wildcards.pulsar in FOLDED else []


def repeat_files():
    return [
        f"{RESULTS}/{name}/systematics/{variant}_{model}.json"
        for name, pulsar in SETTINGS.pulsars.items()
        for model in SETTINGS.models
        for variant in pulsar.variants
    ]


def foldings(wildcards):
    return [f"{RESULTS}/{pulsar}/folding.json" for pulsar in FOLDED]


def title(pulsar):
    return SETTINGS.pulsars[pulsar].title or pulsar
