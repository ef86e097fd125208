# The analysis of Yeung, Khangulyan & Saito (2025). With no config, this runs `example`.

from snakemake.utils import min_version

from twinbeam.jobs import internals

min_version("9.11.7")


include: "workflow/rules/settings.smk"
include: "workflow/rules/runtime.smk"
include: "workflow/rules/inputs/photons.smk"
include: "workflow/rules/inputs/bands.smk"
include: "workflow/rules/inputs/fits.smk"
include: "workflow/rules/fetch.smk"
include: f"workflow/rules/{'catalogue' if SETTINGS.catalogue else 'analysis'}.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        all_results,


onstart:
    internals.require_plain_names(workflow)
    internals.lift_default_rate_limit(workflow)
