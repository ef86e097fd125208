# The files that a whole run makes, and how they appear in Snakemake's own report.

from importlib.util import find_spec

from twinbeam.inference.paper.tables import published
from twinbeam.model.form import PAPERS
from twinbeam.report.pages import tex_install

REPRODUCED = SETTINGS.papers_pulsars
PUBLISHED_TABLES = ["definitions", *MODELS, "comparison", "errors"]
COMPARED = SETTINGS.compares
UNCERTAINTY_TABLES = ["intervals", "families", "goodness", "constraints"]
WITH_PDF = SETTINGS.pdf and tex_install.can_compile()
WITH_FERMIPY = (
    bool(find_spec("fermipy"))
    or "conda" in str(workflow.deployment_settings.deployment_method).lower()
)
NO_FERMIPY = "needs fermipy (run make install, or pip install fermipy six)"
PLACED = [
    name
    for name, pulsar in SETTINGS.pulsars.items()
    if not pulsar.simulate and (pulsar.catalogue_name or pulsar.position or pulsar.uses_photons)
]


def all_results(wildcards):
    first = published_results(wildcards) if SETTINGS.reproduced else []
    return first + (free_results(wildcards) if SETTINGS.makes("free") else [])


def published_results(wildcards):
    if not REPRODUCED:
        sys.exit(
            "error: the target published needs one of the paper's pulsars. Name it under published in the config."
        )
    stems = [
        "beam_shapes",
        *(
            f"{name}/selfcheck"
            for name in REPRODUCED
            if name in CHECKED and is_obtainable(CHECKED[name])
        ),
    ]
    for pulsar in REPRODUCED:
        model = published(SETTINGS.pulsars[pulsar].paper_pulsar).model
        names = [f"{kind}_{each}" for kind in ("profile", "tracks") for each in MODELS]
        names += [f"geometry_{model}", f"dominance_{model}"]
        stems += [f"{pulsar}/published/{name}" for name in names]
    return [f"{RESULTS}/published/index.html", *(f"{RESULTS}/{stem}.pdf" for stem in stems)]


def reproduction_files(names):
    own = ["reproduction.json", *(f"fit_{model}.json" for model in MODELS)]
    files = [f"{RESULTS}/{pulsar}/published/{name}" for pulsar in names for name in own]
    return files + results_files(names, models=[], refits=False)


def free_results(wildcards):
    names = ["index.html", "summary.txt", "manuscript", *["manuscript.pdf"] * WITH_PDF]
    names += [f"{pulsar}/comparison.json" for pulsar in SETTINGS.pulsars if COMPARED]
    return [f"{RESULTS}/{name}" for name in names] + figure_files() + table_files("tex")


def figure(stem):
    category = "{pulsar}" if "{pulsar}" in stem else "Whole analysis"
    return f"{RESULTS}/{stem}.pdf", report(f"{RESULTS}/{stem}.png", category=category)


def shown(path):
    return report(path, category="Whole analysis")


def figure_files():
    kinds = ("profile", "geometry", "tracks", "dominance", "skymap", "families")
    own = ["viewing_angle", *(f"{kind}_{model}" for kind in kinds for model in SETTINGS.models)]
    stems = [f"{pulsar}/{name}" for pulsar in SETTINGS.pulsars for name in own]
    stems += [
        f"{pulsar}/constraints/{name}_{model}"
        for pulsar, own in SETTINGS.pulsars.items()
        for name in own.constraints
        for model in SETTINGS.models
    ]
    stems += ["beam_shapes", *(f"{pulsar}/folding" for pulsar in FOLDED)]
    return [f"{RESULTS}/{stem}.{suffix}" for stem in stems for suffix in ("pdf", "png")]


def table_files(suffix):
    names = ["definitions", *SETTINGS.models, *["comparison"] * COMPARED, "published", "solution"]
    return [f"{RESULTS}/table_{name}.{suffix}" for name in names + UNCERTAINTY_TABLES]


def accepted_input():
    """Jobs that need no data wait for these, so that a run on bad input leaves nothing behind."""
    first = next(iter(SETTINGS.pulsars))
    return ancient(results_files([first], models=[], refits=False))


def results_entries(names, models=SETTINGS.models, refits=True, bootstrapped=False):
    """What `read_results` needs to know of these pulsars. Refits are those under constraints."""
    bootstrapped = (bootstrapped or SETTINGS.bootstrap.in_comparison) and set(MODELS) <= set(models)
    return [
        {
            "name": name,
            "title": title(name),
            "models": list(models),
            "refitted": bool(refits and paper and published(paper).model in models and plain),
            "reproduced": refits and name in SETTINGS.reproduced,
            "whole_catalogue": SETTINGS.pulsars[name].spans_the_catalogue,
            "constraints": list(SETTINGS.pulsars[name].constraints) if refits else [],
            "bootstrapped": bootstrapped,
        }
        for name in names
        for paper in [SETTINGS.pulsars[name].paper_pulsar]
        for plain in [SETTINGS.fit_settings(name).form == PAPERS]
    ]


def untitled(entries):
    """For a job that a new title must not rerun."""
    return [{**entry, "title": entry["name"]} for entry in entries]


def results_files(names, models=SETTINGS.models, refits=True, bootstrapped=False):
    """The files that it then reads."""
    files = []
    for entry in results_entries(names, models, refits, bootstrapped):
        own = [f"phaseogram_{band.name}.ecsv" for band in SETTINGS.pulsars[entry["name"]].bands]
        for model in models:
            own += [f"{kind}_{model}.json" for kind in ("fit", "intervals", "goodness")]
            own += [f"constraints/{name}_{model}.json" for name in entry["constraints"]]
        own += ["bootstrap.json"] * entry["bootstrapped"]
        own += ["published_solution.json"] * entry["refitted"]
        files += [f"{RESULTS}/{entry['name']}/{name}" for name in own]
        files += reproduction_files([entry["name"]]) if entry["reproduced"] else []
    return files


def places():
    """What tells where in the sky each pulsar is."""
    return {
        name: {
            "psr": pulsar.catalogue_name,
            "position": pulsar.known_position,
            "folded": pulsar.uses_photons,
            "chosen": not pulsar.bands,
        }
        for name, pulsar in SETTINGS.pulsars.items()
    }


def for_each_placed(name):
    if not WITH_FERMIPY:
        sys.exit(f"error: the target {name} {NO_FERMIPY}.")
    if not PLACED:
        sys.exit(f"error: the target {name} needs a pulsar's position. Give one in the config.")
    return [f"{RESULTS}/{pulsar}/{name}" for pulsar in PLACED]


def settings_that_shape_results():
    return SETTINGS.model_dump(
        mode="json", include={"models", "fit", "bootstrap", "shapes", "pulsars"}, exclude_unset=True
    )


def print_omissions():
    if PLACED and not WITH_FERMIPY:
        print(f"The table of neighbours was left out: it {NO_FERMIPY}.", flush=True)
    if SETTINGS.pdf and not WITH_PDF:
        print(f"manuscript.pdf was left out for want of LaTeX ({tex_install.REMEDY}).", flush=True)
