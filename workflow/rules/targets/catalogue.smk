# The files that a catalogue asks for, and what becomes of a run in which some of its jobs fail.

import re

from twinbeam.jobs.params import Listed

SURVEYED = "(?!(?:{})$)[^/]+".format("|".join(re.escape(p.name) for p in RESULTS.catalogue_files))
PULSAR_FOLDERS = [RESULTS.pulsar(name).folder for name in SETTINGS.pulsars]


def all_results(wildcards):
    """The pulsars' folders are named too, since the table exists even where some of them failed."""
    return RESULTS.catalogue_files + PULSAR_FOLDERS


def listed(name):
    psr = SETTINGS.pulsars[name].catalogue_name or ""
    fetch_log = Path(f"logs/fetch/3pc/{lightcurve_file(psr)}.log")
    return Listed(name, title(name), psr, Path(f"{LOGS}/{name}.log"), fetch_log)


def gather_what_there_is():
    """A failed job keeps Snakemake from `gather_catalogue`, and must not cost the others' rows."""
    from twinbeam.config.shape_file import load_listed_shapes
    from twinbeam.jobs.gather import gather

    load_listed_shapes()
    gather(RESULTS, list(map(listed, SETTINGS.pulsars)), SETTINGS.models, Path(CATALOGUE_TABLE))
    print(f"\n{RESULTS.summary.read_text(encoding='utf-8')}", flush=True)
