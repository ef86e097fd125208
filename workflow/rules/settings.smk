# The checked config, and the paths and wildcards that all rules share.

import os
import sys
from pathlib import Path

from snakemake.utils import update_config

from twinbeam.config.reader import check_config, read_config
from twinbeam.data.catalogue.files import TABLE_FILE
from twinbeam.errors import InputError
from twinbeam.inference.paths import CONTENTS, SOLUTIONS
from twinbeam.jobs import PACKAGE_FOLDER
from twinbeam.jobs.staleness import checksum
from twinbeam.model.parameters import MODELS


def load_settings():
    """`twinbeam run`'s file, or else those of --configfile, or else the example; then --config.

    There is no `configfile:` directive, whose pulsars would leak into a user's analysis.
    """
    chosen, given = os.environ.get("TWINBEAM_CONFIG"), internals.config_files(workflow)
    if given is None and config and not chosen:
        sys.exit("error: the config's file cannot be found. Give it to twinbeam run.")
    paths = [*([chosen] if chosen else []), *(given or [])]
    paths = [Path(path) for path in paths or [Path(workflow.basedir, "config", "example.yaml")]]
    content = {}
    try:
        for path in paths:
            update_config(content, read_config(path))
        update_config(content, internals.typed_settings(workflow) if given else config)
        return check_config(content, paths[0])
    except InputError as error:
        sys.exit(f"error: {error}")


SETTINGS = load_settings()
FOLDED = [name for name, pulsar in SETTINGS.pulsars.items() if pulsar.uses_photons]

# src/twinbeam/inference/paths.py names the files in each of these folders.
RESULTS = SETTINGS.results
PULSAR = RESULTS.pulsar("{pulsar}")
# The free solution's files lie in those folders themselves, and so have no wildcard `solution`.
IN_SUBFOLDERS = [name for name in SOLUTIONS if name != "free"]
SOLUTION_WILDCARDS = dict.fromkeys(IN_SUBFOLDERS, "{solution}") | {"free": "free"}
LOGS = f"logs/{SETTINGS.analysis}"
CATALOGUE_TABLE = f"resources/3pc/{TABLE_FILE}"
# As an input of every figure, it makes a change of style redraw them all and refit nothing.
STYLE = str(PACKAGE_FOLDER / "report/figures/style.py")


def contents(*input_functions):
    """A parameter with the checksums of those inputs that are not results.

    Snakemake goes by dates, and so would miss a file that was replaced by an older one.
    """

    def checksums(wildcards):
        paths = map(Path, flatten([function(wildcards) for function in input_functions]))
        return [checksum(path) for path in paths if not path.is_relative_to(RESULTS.folder)]

    return checksums


wildcard_constraints:
    pulsar="[^/]+",
    band="[^/]+",
    folder="3pc|[0-9a-f]{8}",
    name="[^/]+",
    model="|".join([*MODELS, *SETTINGS.shapes]),
    number="[0-9]+",
    solution="|".join(IN_SUBFOLDERS),
