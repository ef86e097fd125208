# An analysis in full: every figure, table and test for each pulsar. The rules here are
# its targets.


include: "inputs/results.smk"
include: "inputs/extensions.smk"
include: "targets/analysis.smk"
include: "photons.smk"
include: "selfcheck.smk"
include: "data.smk"
include: "pulses.smk"
include: "fit.smk"
include: "published.smk"
include: "physical.smk"
include: "figures.smk"
include: "tables.smk"
include: "report.smk"
include: "robustness.smk"
include: "extensions.smk"
include: "fermipy.smk"


for solution in SOLUTIONS:

    rule:
        name:
            solution
        input:
            lambda wildcards, solution=solution: solution_results(solution),


rule pairs:
    input:
        PHYSICAL.table("pairs", "tex"),


rule selfcheck:
    input:
        [RESULTS.pulsar(name).selfcheck for name in CHECKED],
        selfcheck_figures(CHECKED),


rule bootstrap:
    input:
        RESULTS.table("bootstrap", "tex"),


rule extensions:
    input:
        extension_results,


rule fermipy:
    input:
        lambda wildcards: [own.fermipy for own in placed_pulsars("fermipy")],


rule spectra:
    input:
        lambda wildcards: [own.spectra for own in placed_pulsars("spectra")],


rule systematics:
    input:
        RESULTS.table("systematics", "tex"),


onsuccess:
    set_aside_outdated()
    print_summaries(omissions())


onerror:
    set_aside_outdated()
