# The files and settings that the rules for phaseograms read.

from twinbeam.data.catalogue import lightcurve_file


def lightcurve_of(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    if pulsar.lightcurve and pulsar.catalogue_name:
        return f"resources/3pc/{lightcurve_file(pulsar.lightcurve)}"
    return pulsar.lightcurve or []


def pulsar_source(wildcards):
    if SETTINGS.pulsars[wildcards.pulsar].photons:
        return [f"{RESULTS}/{wildcards.pulsar}/{name}" for name in ("photons.fits", "folding.json")]
    return [file] if (file := lightcurve_of(wildcards)) else []


def band_files(wildcards):
    return [str(band.file) for band in SETTINGS.pulsars[wildcards.pulsar].bands if band.file]


def catalogue_table(wildcards):
    return CATALOGUE_TABLE if SETTINGS.pulsars[wildcards.pulsar].catalogue_name else []


def pulsar_settings(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    return pulsar.model_dump(
        mode="json", exclude_defaults=True, exclude={"fit", "constraints", "fermipy"}
    )


def choice_settings(wildcards):
    shown = {"title", "off_pulse", "polarisation", "published"}
    return {k: v for k, v in pulsar_settings(wildcards).items() if k not in shown}


def choices_file(wildcards):
    """For a pulsar whose counts choose its bands."""
    given = SETTINGS.pulsars[wildcards.pulsar].bands
    return [] if given else f"{RESULTS}/{wildcards.pulsar}/choices.json"


def band_input(wildcards):
    file = (band_settings(wildcards) or {}).get("file")
    return [file] if file else pulsar_source(wildcards)


def band_settings(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    return pulsar.band(wildcards.band).model_dump(mode="json") if pulsar.bands else None


def simulation_settings(wildcards):
    simulation = SETTINGS.pulsars[wildcards.pulsar].simulate
    return simulation and simulation.model_dump()
