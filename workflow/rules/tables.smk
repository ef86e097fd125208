rule tabulate_definitions:
    input:
        accepted_input(),
    output:
        tex=f"{RESULTS}/table_definitions.tex",
        ecsv=shown(f"{RESULTS}/table_definitions.ecsv"),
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
        lambda wildcards: results_files(SETTINGS.pulsars, [wildcards.model], refits=False),
    output:
        tex=f"{RESULTS}/table_{{model}}.tex",
        ecsv=shown(f"{RESULTS}/table_{{model}}.ecsv"),
    log:
        f"{LOGS}/table_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=lambda wildcards: results_entries(SETTINGS.pulsars, [wildcards.model], refits=False),
    script:
        "../../scripts/tabulate_parameters.py"


rule tabulate_comparisons:
    input:
        results_files(SETTINGS.pulsars, refits=False),
    output:
        tex=f"{RESULTS}/table_comparison.tex",
        ecsv=shown(f"{RESULTS}/table_comparison.ecsv"),
    log:
        f"{LOGS}/table_comparison.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars, refits=False),
    script:
        "../../scripts/tabulate_comparisons.py"


rule tabulate_uncertainties:
    input:
        results_files(SETTINGS.pulsars),
    output:
        tex=[f"{RESULTS}/table_{name}.tex" for name in UNCERTAINTY_TABLES],
        ecsv=[shown(f"{RESULTS}/table_{name}.ecsv") for name in UNCERTAINTY_TABLES],
    log:
        f"{LOGS}/table_uncertainties.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars),
        names=UNCERTAINTY_TABLES,
    script:
        "../../scripts/tabulate_uncertainties.py"


rule tabulate_published:
    input:
        results_files(SETTINGS.pulsars),
    output:
        values_tex=f"{RESULTS}/table_published.tex",
        values_ecsv=shown(f"{RESULTS}/table_published.ecsv"),
        deviances_tex=f"{RESULTS}/table_solution.tex",
        deviances_ecsv=shown(f"{RESULTS}/table_solution.ecsv"),
    log:
        f"{LOGS}/table_published.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars),
    script:
        "../../scripts/tabulate_published.py"


rule write_macros:
    input:
        results_files(SETTINGS.pulsars),
    output:
        f"{RESULTS}/macros.tex",
    log:
        f"{LOGS}/macros.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars),
    script:
        "../../scripts/write_macros.py"
