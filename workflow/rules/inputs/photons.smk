# The files and settings that the rules for photons read.

from twinbeam.config.photons import PhotonChoice


def photons_of(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].photons


def photon_files(wildcards):
    return [str(file.on_disk) for file in photons_of(wildcards).file]


def spacecraft_files(wildcards):
    return [str(file.on_disk) for file in photons_of(wildcards).spacecraft]


def ephemeris_files(wildcards):
    own = RESULTS.pulsar(wildcards.pulsar)
    return [file.path or own.ephemeris(file.cached) for file in photons_of(wildcards).ephemeris]


def references_flag(wildcards):
    wanted = photons_of(wildcards).ephemeris and not SETTINGS.offline
    return ancient(RESULTS.pulsar(wildcards.pulsar).references) if wanted else []


def gti_file(wildcards):
    gti = photons_of(wildcards).gti
    return str(gti) if isinstance(gti, Path) else []


def photon_choice(wildcards):
    keys = set(PhotonChoice.model_fields)
    return photons_of(wildcards).model_dump(mode="json", include=keys, exclude_none=True)


def folded_photons(wildcards):
    return RESULTS.pulsar(wildcards.pulsar).photons if wildcards.pulsar in FOLDED else []
