# The files that each target of an analysis asks for, and how they appear in Snakemake's own report.

from importlib.util import find_spec

from twinbeam.report.pages import tex_install

PUBLISHED_FIGURES = ["profile", "tracks", "geometry", "dominance"]
PHYSICAL_FIGURES = ["profile", "corner"]
FREE_FIGURES = [*PUBLISHED_FIGURES, "skymap", "families"]
PUBLISHED_TABLES = ["definitions", *MODELS, "comparison", "errors"]
PHYSICAL_TABLES = ["intervals", "goodness", *["comparison"] * SETTINGS.compares]
UNCERTAINTY_TABLES = ["intervals", "families", "goodness", "constraints"]
WITH_PDF = SETTINGS.pdf and tex_install.can_compile()
WITH_FERMIPY = bool(find_spec("fermipy")) or internals.uses_conda(workflow)
NO_FERMIPY = "needs fermipy (run make install, or pip install fermipy six)"
PLACED = [
    name
    for name, pulsar in SETTINGS.pulsars.items()
    if not pulsar.simulate and (pulsar.catalogue_name or pulsar.position or pulsar.uses_photons)
]


def published_results(wildcards):
    if not SETTINGS.papers_pulsars:
        remedy = "Name it under published in the config"
        sys.exit(f"error: the target published needs one of the paper's pulsars. {remedy}.")
    files = [RESULTS.solution("published").index, RESULTS.figure("beam_shapes")]
    for name in SETTINGS.papers_pulsars:
        stems = [f"{kind}_{model}" for kind in PUBLISHED_FIGURES for model in MODELS]
        files += map(RESULTS.pulsar(name).solution("published").figure, stems)
    return files + selfcheck_figures(SETTINGS.papers_pulsars)


def physical_results(wildcards):
    stems = [f"{kind}_{model}" for kind in PHYSICAL_FIGURES for model in SETTINGS.models]
    folders = [RESULTS.pulsar(name).solution("physical") for name in SETTINGS.pulsars]
    return [RESULTS.solution("physical").index, *(own.figure(s) for own in folders for s in stems)]


def free_results(wildcards):
    files = [RESULTS.index, RESULTS.findings, RESULTS.summary, RESULTS.manuscript]
    files += [RESULTS.pulsar(name).comparison for name in SETTINGS.pulsars if SETTINGS.compares]
    return files + [RESULTS.manuscript_pdf] * WITH_PDF + figure_files() + table_files("tex")


SOLUTION_RESULTS = {
    "published": published_results,
    "physical": physical_results,
    "free": free_results,
}


def all_results(wildcards):
    return [path for name in SETTINGS.solutions_made for path in SOLUTION_RESULTS[name](wildcards)]


def linked_results(wildcards):
    """The free solution's page links to those of the others."""
    others = (name for name in SETTINGS.solutions_made if name != "free")
    return [path for name in others for path in SOLUTION_RESULTS[name](wildcards)]


def extension_results(wildcards):
    profiles = [own.figure(f"profile_{model}") for own, model in trials()]
    overall = RESULTS.table("extensions", "tex"), RESULTS.figure("extensions")
    return [*overall, RESULTS.extension_findings, *profiles]


def placed_pulsars(target):
    if not WITH_FERMIPY:
        sys.exit(f"error: the target {target} {NO_FERMIPY}.")
    if not PLACED:
        sys.exit(f"error: the target {target} needs a pulsar's position. Give one in the config.")
    return map(RESULTS.pulsar, PLACED)


def figure_files():
    files = RESULTS.figures("beam_shapes")
    for name, pulsar in SETTINGS.pulsars.items():
        own = [*FREE_FIGURES, *(f"constraints/{constraint}" for constraint in pulsar.constraints)]
        stems = [f"{kind}_{model}" for kind in own for model in SETTINGS.models]
        stems += ["overview", "viewing_angle", *["folding"] * (name in FOLDED)]
        files += RESULTS.pulsar(name).figures(*stems)
    return files


def selfcheck_figures(names):
    """But for the checks that are sure to be left out."""
    made = (name for name in names if name in CHECKED and is_obtainable(CHECKED[name]))
    return [path for name in made for path in RESULTS.pulsar(name).figures("selfcheck")]


def table_files(suffix):
    compared = ["comparison"] * SETTINGS.compares
    names = ["definitions", *SETTINGS.models, *compared, "published", "solution"]
    return [RESULTS.table(name, suffix) for name in names + UNCERTAINTY_TABLES]


def figure(paths, name):
    pdf, png = paths.figures(name)
    return pdf, report(png, category="{pulsar}" if "{pulsar}" in str(png) else "Whole analysis")


def figures_of(paths, kinds, models=("{model}",)):
    stems = (f"{kind}_{model}" for model in models for kind in kinds)
    return [path for stem in stems for path in figure(paths, stem)]


def shown(path):
    return report(path, category="Whole analysis")


def omissions():
    if PLACED and not WITH_FERMIPY:
        yield f"The table of neighbours was left out: it {NO_FERMIPY}."
    if SETTINGS.pdf and not WITH_PDF:
        yield f"manuscript.pdf was left out for want of LaTeX ({tex_install.REMEDY})."
