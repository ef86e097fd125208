# An analysis in full: every figure, table and test for each pulsar.


include: "outputs.smk"
include: "trials.smk"
include: "data.smk"
include: "photons.smk"
include: "fit.smk"
include: "published.smk"
include: "figures.smk"
include: "tables.smk"
include: "report.smk"
include: "robustness.smk"
include: "extensions.smk"
include: "fermipy.smk"


rule published:
    input:
        published_results,


rule free:
    input:
        free_results,


rule bootstrap:
    input:
        f"{RESULTS}/table_bootstrap.tex",


rule extensions:
    input:
        extension_results,


rule fermipy:
    input:
        lambda wildcards: for_each_placed("fermipy"),


rule spectra:
    input:
        lambda wildcards: for_each_placed("spectra"),


rule systematics:
    input:
        f"{RESULTS}/table_systematics.tex",


onsuccess:
    if print_summary():
        print_omissions()
