# The analysis of Yeung, Khangulyan & Saito (2025). With no config, this runs `example`.

from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/common.smk"
include: "workflow/rules/photon_inputs.smk"
include: "workflow/rules/band_inputs.smk"
include: "workflow/rules/fetch.smk"
include: f"workflow/rules/{'catalogue' if SETTINGS.catalogue else 'analysis'}.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        all_results,


onstart:
    require_plain_names()
    lift_default_rate_limit()
