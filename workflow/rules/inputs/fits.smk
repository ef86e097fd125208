# The files and settings that the rules for fits and their figures read. Each function gives a job
# only the settings that shape its own output, so that a change reruns no more than it must.

from twinbeam.inference.paper.tables import FOLLOW_UP, published
from twinbeam.model.form import PAPERS


def phaseograms_of(*pulsars):
    """An input function, since bands that the config lacks are known only after `choose_bands`."""

    def names(pulsar):
        if bands := SETTINGS.pulsars[pulsar].bands:
            return [band.name for band in bands]
        choices = checkpoints.choose_bands.get(pulsar=pulsar).output[0]
        return [band["name"] for band in json.loads(Path(choices).read_bytes())["bands"]]

    return lambda wildcards: [
        RESULTS.pulsar(pulsar).phaseogram(band) for pulsar in pulsars for band in names(pulsar)
    ]


def phaseograms(wildcards):
    return phaseograms_of(wildcards.pulsar)(wildcards)


def band_order(wildcards):
    # Snakemake compares inputs as sets, and so would not notice that bands changed places.
    return [band.name for band in SETTINGS.pulsars[wildcards.pulsar].bands]


def fit_settings(wildcards):
    return SETTINGS.fit_settings(wildcards.pulsar).model_dump(mode="json", exclude_defaults=True)


def papers_model(name):
    paper = SETTINGS.pulsars[name].paper_pulsar
    return paper and paper != FOLLOW_UP and published(paper).model


def meets_the_paper(name, models):
    """Whether a free fit can be held against a search at the paper's geometry."""
    return SETTINGS.fit_settings(name).form == PAPERS and papers_model(name) in models


def search_of_papers_model(wildcards):
    return RESULTS.pulsar(wildcards.pulsar).searches.fit(papers_model(wildcards.pulsar))


def earlier_searches(wildcards):
    """The free search and those within limits, or none if there are no limits to search in."""
    name, model, own = wildcards.pulsar, wildcards.model, RESULTS.pulsar(wildcards.pulsar)
    limits = SETTINGS.pulsars[name].constraints
    constrained = [str(own.searches.constrained(each, model)) for each in limits]
    papers = str(own.geometry_search) if meets_the_paper(name, [model]) else []
    search = (
        list(map(str, own.searches.assessment(model).values())) if constrained or papers else []
    )
    return {"search": search, "constrained": constrained, "papers": papers}


def physical_settings(wildcards):
    return SETTINGS.physical_settings(wildcards.pulsar)


def other_pairs_settings(wildcards):
    settings = physical_settings(wildcards)
    return settings | {"pairs": 3 - settings["pairs"]}


def physical_memory(settings):
    """Two pairs of beams take over twice the memory of one."""

    def memory(wildcards, attempt):
        amount = 1000 if settings(wildcards)["pairs"] == 1 else 3000
        return growing(amount)(wildcards, attempt)

    return memory


def shape_file(wildcards):
    file = SETTINGS.shapes.get(wildcards.model)
    return str(file) if file else []


def paper_pulsar(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].paper_pulsar


def polarisation_of(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].polarisation


def polarisation_file(wildcards):
    """A file on disk, or the folder that holds a fetched one if it could be had."""
    if not (curve := polarisation_of(wildcards)):
        return []
    return curve.path or RESULTS.pulsar(wildcards.pulsar).polarisation


def constraint_settings(wildcards):
    constraint = SETTINGS.pulsars[wildcards.pulsar].constraints[wildcards.name]
    return constraint.model_dump(exclude_defaults=True)


def replica_files():
    numbers = range(SETTINGS.bootstrap.replicas)
    return [PULSAR.replica(model, number) for model in MODELS for number in numbers]


def title(pulsar):
    return SETTINGS.pulsars[pulsar].title or pulsar
