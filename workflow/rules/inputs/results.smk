# What the rules for tables and pages read. Each takes a list of `Wanted` as its parameter, and the
# files of that same list, with the phaseograms, as its inputs.

from dataclasses import replace

from twinbeam.inference.wanted import Wanted
from twinbeam.jobs.params import Place


def free_fits(names, models=SETTINGS.models, **more):
    """With their intervals, their tests and, for both shapes, their comparison."""
    bootstrapped = SETTINGS.bootstrap.in_comparison and set(MODELS) <= set(models)
    more = {"bootstrapped": bootstrapped, **more}
    return [
        Wanted(name, title(name), tuple(models), SETTINGS.pulsars[name].spans_the_catalogue, **more)
        for name in names
    ]


def with_physical(wanted):
    pulsar = SETTINGS.pulsars[wanted.name]
    return replace(
        wanted, physical=tuple(SETTINGS.models), paper=pulsar.paper_pulsar, psr=pulsar.psr
    )


def with_any_physical(wanted):
    return with_physical(wanted) if "physical" in SETTINGS.solutions_made else wanted


def physical_fits(names):
    return list(map(with_physical, free_fits(names, models=())))


def explored_fits(wildcards):
    return list(map(with_any_physical, free_fits([wildcards.pulsar])))


def fits_for_fermipy(wildcards):
    physical = SETTINGS.pulsars[wildcards.pulsar].fermipy.solution == "physical"
    return (physical_fits if physical else free_fits)([wildcards.pulsar])


def with_other_fits(wanted):
    """Those under constraints, at the paper's geometry, and of the other solutions."""
    return replace(
        with_any_physical(wanted),
        constraints=tuple(SETTINGS.pulsars[wanted.name].constraints),
        geometry_search=meets_the_paper(wanted.name, wanted.models),
        reproduced=wanted.name in SETTINGS.reproduced,
    )


def files_of(pulsars):
    return [path for each in pulsars for path in each.files(RESULTS.pulsar(each.name))]


def place(name):
    pulsar = SETTINGS.pulsars[name]
    return Place(
        pulsar.catalogue_name, pulsar.known_position, pulsar.uses_photons, not pulsar.bands
    )


def place_files(names):
    return [path for name in names for path in place(name).files(RESULTS.pulsar(name))]


def photon_records(names):
    folded = [RESULTS.pulsar(name) for name in names if name in FOLDED]
    checks = [RESULTS.pulsar(name).selfcheck for name in names if name in CHECKED]
    return [path for own in folded for path in (own.folding, own.selection)] + checks


def repeat_files():
    return [
        RESULTS.pulsar(name).repeat(variant, model)
        for name, pulsar in SETTINGS.pulsars.items()
        for model in SETTINGS.models
        for variant in pulsar.variants
    ]


def accepted_input():
    """Jobs that need no data wait for these, so that a run on bad input leaves nothing behind."""
    name, pulsar = next(iter(SETTINGS.pulsars.items()))
    return ancient([RESULTS.pulsar(name).phaseogram(band.name) for band in pulsar.bands])


def settings_that_shape_results():
    keys = {"models", "fit", "priors", "bootstrap", "shapes", "pulsars"}
    return SETTINGS.model_dump(mode="json", include=keys, exclude_unset=True)


FREE_FITS = free_fits(SETTINGS.pulsars)
ALL_FITS = [with_other_fits(wanted) for wanted in FREE_FITS]
BOOTSTRAPPED_FITS = free_fits(SETTINGS.pulsars, MODELS, bootstrapped=True)
PUBLISHED_FITS = free_fits(SETTINGS.papers_pulsars, models=(), reproduced=True)
PHYSICAL_FITS = physical_fits(SETTINGS.pulsars)
ALL_BANDS = phaseograms_of(*SETTINGS.pulsars)
