# The files and settings that the rules for extensions read.


def trial_model(name):
    """The paper's beam shape for its own pulsars, and else the first."""
    return papers_model(name) if papers_model(name) in SETTINGS.models else SETTINGS.models[0]


TRIAL_FITS = [spec("free", name, [trial_model(name)]) for name in SETTINGS.pulsars]


def trials():
    """The paths and the beam shape of each extension of each pulsar."""
    for name in SETTINGS.pulsars:
        for extension in SETTINGS.extensions_of(name):
            yield RESULTS.pulsar(name).extension(extension), trial_model(name)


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
