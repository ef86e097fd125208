rule write_scorecard:
    input:
        results_files(SETTINGS.pulsars),
    output:
        shown(f"{RESULTS}/scorecard.md"),
    log:
        f"{LOGS}/scorecard.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars),
    script:
        "../../scripts/write_scorecard.py"


rule write_manuscript:
    input:
        results_files(SETTINGS.pulsars),
        figure_files(),
        table_files("tex"),
        f"{RESULTS}/macros.tex",
    output:
        directory(f"{RESULTS}/manuscript"),
    log:
        f"{LOGS}/manuscript.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars),
    script:
        "../../scripts/write_manuscript.py"


rule compile_manuscript:
    input:
        f"{RESULTS}/manuscript",
    output:
        shown(f"{RESULTS}/manuscript.pdf"),
    log:
        f"{LOGS}/manuscript_pdf.log",
    localrule: True  # LaTeX was looked for on this host.
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    script:
        "../../scripts/compile_manuscript.py"


# The pages must work without a network, so the plotting library lies beside them.
rule copy_plotly:
    input:
        accepted_input(),
    output:
        f"{RESULTS}/plotly.min.js",
    log:
        f"{LOGS}/plotly.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    script:
        "../../scripts/copy_plotly.py"


rule write_explorer:
    input:
        lambda wildcards: results_files([wildcards.pulsar], refits=False),
    output:
        f"{RESULTS}/{{pulsar}}/explorer.html",
    log:
        f"{LOGS}/{{pulsar}}/explorer.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=lambda wildcards: results_entries([wildcards.pulsar], refits=False),
    script:
        "../../scripts/write_explorer.py"


rule write_index:
    input:
        results_files(SETTINGS.pulsars),
        figure_files(),
        selfcheck_figures(),
        table_files("ecsv"),
        [f"{RESULTS}/{pulsar}/explorer.html" for pulsar in SETTINGS.pulsars],
        f"{RESULTS}/scorecard.md",
        published_results if SETTINGS.reproduced else [],
        f"{RESULTS}/plotly.min.js",
        photons=photon_records(SETTINGS.pulsars),
        neighbours=f"{RESULTS}/neighbours.ecsv" if PLACED and WITH_FERMIPY else [],
    output:
        page=f"{RESULTS}/index.html",
        provenance=shown(f"{RESULTS}/provenance.json"),
    log:
        f"{LOGS}/index.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars),
        config=settings_that_shape_results(),
        has_pdf=WITH_PDF,
    script:
        "../../scripts/write_index.py"


rule summarise:
    input:
        results_files(SETTINGS.pulsars),
        photons=photon_records(SETTINGS.pulsars),
    output:
        f"{RESULTS}/summary.txt",
    log:
        f"{LOGS}/summary.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars),
    script:
        "../../scripts/summarise.py"
