# The files that a catalogue asks for, and what becomes of a run in which some of its jobs fail.

import re

from twinbeam.jobs.params import Listed

WITH_FREE, WITH_PHYSICAL = (name in SETTINGS.solutions_made for name in ("free", "physical"))
GATHERED = RESULTS.catalogue_files + (RESULTS.physical_catalogue_files if WITH_PHYSICAL else [])
SURVEYED = "(?!(?:{})$)[^/]+".format("|".join(re.escape(p.name) for p in GATHERED))
PULSAR_FOLDERS = [RESULTS.pulsar(name).folder for name in SETTINGS.pulsars]


def all_results(wildcards):
    """The pulsars' folders are named too, since the table exists even where some of them failed."""
    return GATHERED + PULSAR_FOLDERS


def shape_files(wildcards):
    return list(map(str, SETTINGS.shapes.values()))


def listed(name):
    psr = SETTINGS.pulsars[name].catalogue_name or ""
    fetch_log = Path(f"logs/fetch/3pc/{lightcurve_file(psr)}.log")
    return Listed(name, title(name), psr, Path(f"{LOGS}/{name}.log"), fetch_log)


def gather_what_there_is():
    """A failed job keeps Snakemake from `gather_catalogue`, and must not cost the others' rows."""
    from twinbeam.config.shape_file import load_listed_shapes
    from twinbeam.jobs.gather import gather

    load_listed_shapes()
    pulsars = list(map(listed, SETTINGS.pulsars))
    gather(RESULTS, pulsars, SETTINGS.models, SETTINGS.solutions_made, Path(CATALOGUE_TABLE))
    print_summaries()
