rule tabulate_definitions:
    input:
        accepted_input(),
    output:
        tex=RESULTS.table("definitions", "tex"),
        ecsv=shown(RESULTS.table("definitions", "ecsv")),
    log:
        f"{LOGS}/table_definitions.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    script:
        "../../scripts/tabulate_definitions.py"


rule tabulate_parameters:
    input:
        files_of(free_fits(SETTINGS.pulsars, ["{model}"])),
        bands=ALL_BANDS,
    output:
        tex=RESULTS.table("{model}", "tex"),
        ecsv=shown(RESULTS.table("{model}", "ecsv")),
    log:
        f"{LOGS}/table_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=lambda wildcards: free_fits(SETTINGS.pulsars, [wildcards.model]),
    script:
        "../../scripts/tabulate_parameters.py"


rule tabulate_comparisons:
    input:
        files_of(FREE_FITS),
        bands=ALL_BANDS,
    output:
        tex=RESULTS.table("comparison", "tex"),
        ecsv=shown(RESULTS.table("comparison", "ecsv")),
    log:
        f"{LOGS}/table_comparison.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=FREE_FITS,
    script:
        "../../scripts/tabulate_comparisons.py"


rule tabulate_uncertainties:
    input:
        files_of(ALL_FITS),
        bands=ALL_BANDS,
    output:
        tex=[RESULTS.table(name, "tex") for name in UNCERTAINTY_TABLES],
        ecsv=[shown(RESULTS.table(name, "ecsv")) for name in UNCERTAINTY_TABLES],
    log:
        f"{LOGS}/table_uncertainties.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=ALL_FITS,
        names=UNCERTAINTY_TABLES,
    script:
        "../../scripts/tabulate_uncertainties.py"


rule tabulate_published:
    input:
        files_of(ALL_FITS),
        bands=ALL_BANDS,
    output:
        values_tex=RESULTS.table("published", "tex"),
        values_ecsv=shown(RESULTS.table("published", "ecsv")),
        deviances_tex=RESULTS.table("solution", "tex"),
        deviances_ecsv=shown(RESULTS.table("solution", "ecsv")),
    log:
        f"{LOGS}/table_published.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=ALL_FITS,
    script:
        "../../scripts/tabulate_published.py"


rule write_macros:
    input:
        files_of(ALL_FITS),
        bands=ALL_BANDS,
    output:
        RESULTS.macros,
    log:
        f"{LOGS}/macros.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=ALL_FITS,
    script:
        "../../scripts/write_macros.py"
