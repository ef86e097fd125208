# The files that each target of an analysis asks for, and how they appear in Snakemake's own report.

from importlib.util import find_spec

from twinbeam.report.pages import tex_install

# Matches the figures that a solution lacks by default, just after the name of its folder.
ON_REQUEST = "|".join(
    f"(?<=/{solution}/){kind}"
    for solution in IN_SUBFOLDERS
    for kind in ("profile", "geometry", "tracks", "dominance", "skymap")
    if kind not in CONTENTS[solution].figures
)
WITH_PDF = SETTINGS.pdf and tex_install.can_compile()
WITH_FERMIPY = bool(find_spec("fermipy")) or internals.uses_conda(workflow)
NO_FERMIPY = "needs fermipy (run make install, or pip install fermipy six)"
PLACED = [
    name
    for name, pulsar in SETTINGS.pulsars.items()
    if not pulsar.simulate and (pulsar.catalogue_name or pulsar.position or pulsar.uses_photons)
]
NEIGHBOURS = str(RESULTS.neighbours) if PLACED and WITH_FERMIPY else None


def solution_results(solution):
    """All are named, so that one that was deleted is made again."""
    if not pulsars_of(solution):
        remedy = "Name it under published in the config"
        sys.exit(f"error: the target {solution} needs one of the paper's pulsars. {remedy}.")
    paths = RESULTS.solution(solution)
    files = [paths.index, paths.in_menu, *page_files(solution), *files_of(reported(solution))]
    if solution == "free":
        files += [RESULTS.findings, RESULTS.manuscript]
        files += [each.pulsar.comparison for each in FREE_FITS if each.compared]
        if WITH_PDF:
            files.append(RESULTS.manuscript_pdf)
    return files


def all_results(wildcards):
    return [path for name in SETTINGS.solutions_made for path in solution_results(name)]


def page_files(solution):
    files = figure_files(solution) + table_files(solution)
    if solution == "physical":
        files += [
            path for name in SETTINGS.pulsars for path in RESULTS.pulsar(name).figures("pulses")
        ]
    if solution in ("published", "free"):
        files += RESULTS.figures("beam_shapes") + selfcheck_figures(pulsars_of(solution))
    return files


def front_page_files():
    files = [*page_files("free"), RESULTS.plotly]
    files += [RESULTS.pulsar(name).explorer for name in SETTINGS.pulsars]
    for solution in SETTINGS.solutions_made:
        if solution != "free":
            files += solution_results(solution)
    return files


def manuscript_files():
    made = [name for name in ("physical", "free") if name in [*SETTINGS.solutions_made, "free"]]
    return [path for name in made for path in page_files(name)]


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


def figure_files(solution):
    files = []
    for name in pulsars_of(solution):
        kinds, stems = list(CONTENTS[solution].figures), []
        if solution == "free":
            kinds += [f"constraints/{each}" for each in SETTINGS.pulsars[name].constraints]
            stems += ["overview", "viewing_angle", "pulses", "wind"]
            if name in FOLDED:
                stems += ["folding", "phase_energy"]
        stems += [f"{kind}_{model}" for kind in kinds for model in models_of(solution)]
        files += RESULTS.pulsar(name).solution(solution).figures(*stems)
    return files


def selfcheck_figures(names):
    """But for the checks that are sure to be left out."""
    made = (name for name in names if name in CHECKED and is_obtainable(CHECKED[name]))
    return [path for name in made for path in RESULTS.pulsar(name).figures("selfcheck")]


def table_files(solution, paths=None):
    """With all else that `write_tables` makes. The `paths` may hold a wildcard."""
    paths, contents = paths or RESULTS.solution(solution), CONTENTS[solution]
    names = contents.table_names(models_of(solution))
    tables = [paths.table(name, suffix) for name in names for suffix in ("ecsv", "tex")]
    return [*tables, paths.summary, *(paths.folder / name for name in contents.with_tables)]


def table_outputs(solution, paths):
    return [
        shown(path, f"The {solution} solution") if path.suffix in (".ecsv", ".png") else path
        for path in table_files(solution, paths)
    ]


def figure(paths, name):
    pdf, png = paths.figures(name)
    return pdf, report(png, category="{pulsar}" if "{pulsar}" in str(png) else "Whole analysis")


def figures_of(paths, kinds):
    return [path for kind in kinds for path in figure(paths, f"{kind}_{{model}}")]


def shown(path, category="Whole analysis"):
    return report(path, category=category)


def omissions():
    if PLACED and not WITH_FERMIPY:
        yield f"The table of neighbours was left out: it {NO_FERMIPY}."
    if SETTINGS.pdf and not WITH_PDF:
        yield f"manuscript.pdf was left out for want of LaTeX ({tex_install.REMEDY})."
