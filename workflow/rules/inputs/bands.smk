# The files and settings that the rules for phaseograms read.

from contextlib import suppress

from twinbeam.config.pulsar import counterpart
from twinbeam.data.catalogue.files import lightcurve_checksums, lightcurve_file
from twinbeam.data.remote import addresses
from twinbeam.data.remote.fetch import Access, find_in_mirror


def pulsars_to_check():
    """The J name of each 3PC pulsar that is fitted from photons."""
    found = {name: counterpart(name, SETTINGS.pulsars[name]) for name in FOLDED}
    for name, psr in found.items():
        if psr:
            url = addresses.join(SETTINGS.lightcurve_url, lightcurve_file(psr))
            config["downloads"][f"3pc/{lightcurve_file(psr)}"] = url, lightcurve_checksums()[psr]
        elif SETTINGS.pulsars[name].phase_offset == "auto":
            sys.exit(
                f"error: {name}: phase_offset: auto needs a pulsar of 3PC to compare with."
                " Give its name as check_against, or a number as phase_offset."
            )
    return {name: psr for name, psr in found.items() if psr}


CHECKED = pulsars_to_check()


def lightcurve_of(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    if pulsar.lightcurve and pulsar.catalogue_name:
        return f"resources/3pc/{lightcurve_file(pulsar.lightcurve)}"
    return pulsar.lightcurve or []


def pulsar_source(wildcards):
    if SETTINGS.pulsars[wildcards.pulsar].photons:
        own = RESULTS.pulsar(wildcards.pulsar)
        return [own.photons, own.folding]
    return [file] if (file := lightcurve_of(wildcards)) else []


def band_files(wildcards):
    bands = SETTINGS.pulsars[wildcards.pulsar].bands
    return [str(band.file.on_disk) for band in bands if band.file]


def catalogue_table(wildcards):
    return CATALOGUE_TABLE if SETTINGS.pulsars[wildcards.pulsar].catalogue_name else []


def pulsar_settings(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    others = {"fit", "priors", "constraints", "fermipy", "wind_points"}
    return pulsar.model_dump(mode="json", exclude_defaults=True, exclude=others)


def choice_settings(wildcards):
    shown = {"title", "off_pulse", "polarisation", "published", "check_against", "radio"}
    return {k: v for k, v in pulsar_settings(wildcards).items() if k not in shown}


def choices_file(wildcards):
    """For a pulsar whose counts choose its bands."""
    given = SETTINGS.pulsars[wildcards.pulsar].bands
    return [] if given else RESULTS.pulsar(wildcards.pulsar).choices


def band_input(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    file = pulsar.bands and pulsar.band(wildcards.band).file
    return [file.on_disk] if file else pulsar_source(wildcards)


def band_settings(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    return pulsar.band(wildcards.band).model_dump(mode="json") if pulsar.bands else None


def simulation_settings(wildcards):
    simulation = SETTINGS.pulsars[wildcards.pulsar].simulate
    return simulation and simulation.model_dump()


def checked_against(wildcards):
    if wildcards.pulsar not in CHECKED:
        sys.exit(f"error: {wildcards.pulsar} has no photons of a 3PC pulsar. See check_against.")
    return CHECKED[wildcards.pulsar]


def is_obtainable(psr):
    return may_be_had(Path("resources/3pc", lightcurve_file(psr)))


def may_be_had(path):
    """Whether a file is at hand or may be downloaded. A change makes its job try again."""
    access = Access(**config["access"]).with_environment()
    with suppress(InputError):
        return bool(
            not access.offline or path.is_file() or find_in_mirror(path.name, access.mirror)
        )
    return False


def needs_shift(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].phase_offset == "auto"


def assumes_3pc_zero(wildcards):
    """Whether the config places things by the phases in 3PC's photon file."""
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    own_phases = pulsar.catalogue_name and not pulsar.photons.ephemeris
    return bool(own_phases and pulsar.off_pulse and not needs_shift(wildcards))


def offset_record(wildcards):
    """For a band of photons that takes its phase offset from the check."""
    band = band_settings(wildcards) or {}
    own = band.get("file") or band.get("phase_offset") is not None
    wanted = wildcards.pulsar in CHECKED and needs_shift(wildcards) and not own
    return RESULTS.pulsar(wildcards.pulsar).selfcheck if wanted else []


def radio_settings(wildcards):
    return choice_settings(wildcards) | {"radio": pulsar_settings(wildcards).get("radio")}


def radio_file(wildcards):
    given = SETTINGS.pulsars[wildcards.pulsar].radio
    return str(given) if isinstance(given, Path) else []


def radio_sources(wildcards):
    """Photons get 3PC's radio pulse through their check, which tells their phase zero."""
    files = {"radio": radio_file(wildcards), "lightcurve": lightcurve_of(wildcards), "check": []}
    if wildcards.pulsar in CHECKED:
        own = RESULTS.pulsar(wildcards.pulsar)
        files |= {"lightcurve": str(own.lightcurve), "check": str(own.selfcheck)}
    return files
