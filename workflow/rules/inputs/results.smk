# What the rules for figures, tables and pages read. Each takes a list of `SolutionSpec` as its
# parameter, and the files of that same list, with the phaseograms, as its inputs.

from dataclasses import replace

from twinbeam.inference.solutions.spec import SolutionSpec
from twinbeam.jobs.params import Place


def solution_of(wildcards):
    return wildcards.get("solution", "free")


def pulsars_of(solution):
    return SETTINGS.papers_pulsars if solution == "published" else list(SETTINGS.pulsars)


def models_of(solution):
    return SETTINGS.published_models if solution == "published" else SETTINGS.models


def spec(solution, name, models=None):
    """A pulsar's fits of these beam shapes, or else of all."""
    pulsar, own = SETTINGS.pulsars[name], RESULTS.pulsar(name)
    known = pulsar.paper_pulsar, pulsar.psr, pulsar.spans_the_catalogue
    found = SolutionSpec(solution, own, title(name), tuple(models or models_of(solution)), *known)
    return replace(found, bootstrapped=found.compared and SETTINGS.bootstrap.in_comparison)


def with_others(free):
    """With those of the pulsar's other solutions that a whole run makes."""
    name = free.pulsar.folder.name
    made = (s for s in IN_SUBFOLDERS if s in SETTINGS.solutions_made and name in pulsars_of(s))
    others = tuple(replace(spec(solution, name), measured=True) for solution in made)
    return replace(free, others=others, measured=True)


def reported(solution):
    """All that its tables and its page show."""
    if solution != "free":
        measured = "pulses" in CONTENTS[solution].tables
        return [replace(spec(solution, name), measured=measured) for name in pulsars_of(solution)]
    return [
        replace(
            with_others(spec("free", name)),
            constraints=tuple(pulsar.constraints),
            geometry_search=meets_the_paper(name, SETTINGS.models),
        )
        for name, pulsar in SETTINGS.pulsars.items()
    ]


# One function for each, or all three would wait until the bands have been chosen.
REPORT_INPUTS = {
    "fits": lambda wildcards: files_of(reported(solution_of(wildcards))),
    "bands": lambda wildcards: phaseograms_of(*pulsars_of(solution_of(wildcards)))(wildcards),
    "photons": lambda wildcards: photon_records(pulsars_of(solution_of(wildcards))),
}


def plotted_fit(wildcards):
    return [spec(solution_of(wildcards), wildcards.pulsar, [wildcards.model])]


def explored_fits(wildcards):
    return [with_others(spec("free", wildcards.pulsar))]


def known_angles(wildcards):
    pulsar = SETTINGS.pulsars[wildcards.pulsar]
    psr = pulsar.psr or CHECKED.get(wildcards.pulsar)
    return {"psr": psr, "points": pulsar.model_dump()["wind_points"]}


def fits_for_fermipy(wildcards):
    return [spec(SETTINGS.pulsars[wildcards.pulsar].fermipy.solution, wildcards.pulsar)]


def files_of(specs):
    return [str(path) for each in specs for path in each.files]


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
    records = [path for own in folded for path in (own.folding, own.selection)]
    return list(map(str, records + checks))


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


FREE_FITS = [spec("free", name) for name in SETTINGS.pulsars]
BOOTSTRAPPED_FITS = [replace(each, models=MODELS, bootstrapped=True) for each in FREE_FITS]
ALL_BANDS = phaseograms_of(*SETTINGS.pulsars)
