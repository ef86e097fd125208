# The files and settings that the rules for extensions read.


def trial_fits(name):
    """Of one beam shape: the paper's for its own pulsars, and else the first."""
    model = papers_model(name) if papers_model(name) in SETTINGS.models else SETTINGS.models[0]
    return free_fits([name], [model], extensions=tuple(SETTINGS.extensions_of(name)))


TRIAL_FITS = [wanted for name in SETTINGS.pulsars for wanted in trial_fits(name)]


def trials():
    """The paths and the beam shape of each extension of each pulsar."""
    for wanted in TRIAL_FITS:
        for name in wanted.extensions:
            yield RESULTS.pulsar(wanted.name).extension(name), wanted.models[0]


def trial_files():
    files = []
    for own, model in trials():
        nulls = [own.null(model, number) for number in range(SETTINGS.extensions.replicas)]
        files += [*own.assessment(model).values(), own.gain(model), *nulls]
    return files


def trial_settings(wildcards):
    """The pulsar's own form matters only to its own trial."""
    settings = SETTINGS.fit_settings(wildcards.pulsar)
    own = fit_settings(wildcards) if wildcards.name == "own" else {}
    return {**own, "seed": settings.seed, "effort": SETTINGS.extensions.effort}
