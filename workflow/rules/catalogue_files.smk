# What a catalogue's jobs are given, and what becomes of a run in which some of them fail.

import re

from twinbeam.config.analysis import CATALOGUE_FILES

SURVEYED = "(?!(?:{})$)[^/]+".format("|".join(map(re.escape, CATALOGUE_FILES)))


def all_results(wildcards):
    """The pulsars' folders are named too, since the table exists even where some of them failed."""
    return [f"{RESULTS}/{name}" for name in (*CATALOGUE_FILES, *SETTINGS.pulsars)]


def catalogue_entries():
    return [
        {
            "name": name,
            "title": title(name),
            "psr": psr,
            "log": f"{LOGS}/{name}.log",
            "fetch_log": f"logs/fetch/3pc/{lightcurve_file(psr)}.log",
        }
        for name, pulsar in SETTINGS.pulsars.items()
        for psr in [pulsar.catalogue_name or ""]
    ]


def gather_what_there_is():
    """A failed job keeps Snakemake from `gather_catalogue`, and must not cost the others' rows."""
    from twinbeam.jobs.gather import gather
    from twinbeam.config.shape_file import load_listed_shapes

    load_listed_shapes()
    gather(Path(RESULTS), catalogue_entries(), SETTINGS.models, Path(CATALOGUE_TABLE))
    print(f"\n{Path(RESULTS, 'summary.txt').read_text(encoding='utf-8')}", flush=True)
