# The files and settings that the rules for fits and their figures read. Each function gives a job
# only the settings that shape its own output, so that a change reruns no more than it must.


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


def search_settings(wildcards):
    return SETTINGS.fit_settings(wildcards.pulsar).search()


def physical_settings(wildcards):
    return SETTINGS.physical_settings(wildcards.pulsar)


def other_pairs_settings(wildcards):
    settings = physical_settings(wildcards)
    return settings | {"pairs": 3 - settings["pairs"]}


def shape_file(wildcards):
    file = SETTINGS.shapes.get(wildcards.model)
    return str(file) if file else []


def paper_pulsar(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].paper_pulsar


def drawn_from(solution, models=None):
    """The inputs of the figures of these beam shapes, or else of the wildcard's."""

    def inputs(wildcards):
        own = RESULTS.pulsar(wildcards.pulsar).solution(solution)
        files = (map(str, own.posterior(model)) for model in models or [wildcards.model])
        fits, intervals, draws = map(list, zip(*files))
        return {
            "fits": fits,
            "intervals": [] if solution == "published" else intervals,
            "draws": draws if solution == "physical" else [],
            "bands": phaseograms(wildcards),
            "polarisation": polarisation_file(wildcards),
            "style": STYLE,
        }

    return inputs


def polarisation_file(wildcards):
    file = SETTINGS.pulsars[wildcards.pulsar].polarisation
    return str(file) if file else []


def constraint_settings(wildcards):
    constraint = SETTINGS.pulsars[wildcards.pulsar].constraints[wildcards.name]
    return constraint.model_dump(exclude_defaults=True)


def replica_files():
    numbers = range(SETTINGS.bootstrap.replicas)
    return [PULSAR.replica(model, number) for model in MODELS for number in numbers]


def title(pulsar):
    return SETTINGS.pulsars[pulsar].title or pulsar
