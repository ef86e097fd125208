rule write_manuscript:
    input:
        files_of(ALL_FITS),
        figure_files(),
        table_files("tex"),
        RESULTS.macros,
        bands=ALL_BANDS,
    output:
        directory(RESULTS.manuscript),
    log:
        f"{LOGS}/manuscript.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=ALL_FITS,
    script:
        "../../scripts/write_manuscript.py"


rule compile_manuscript:
    input:
        RESULTS.manuscript,
    output:
        shown(RESULTS.manuscript_pdf),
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
        RESULTS.plotly,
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


rule report_pulsar:
    input:
        lambda wildcards: files_of(explored_fits(wildcards)),
        bands=phaseograms,
        style=STYLE,
    output:
        explorer=PULSAR.explorer,
        overview=figure(PULSAR, "overview"),
        viewing_angle=figure(PULSAR, "viewing_angle"),
    log:
        f"{LOGS}/{{pulsar}}/report.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=explored_fits,
        published=paper_pulsar,
    script:
        "../../scripts/report_pulsar.py"


rule write_index:
    input:
        files_of(ALL_FITS),
        figure_files(),
        selfcheck_figures(CHECKED),
        table_files("ecsv"),
        [RESULTS.pulsar(name).explorer for name in SETTINGS.pulsars],
        linked_results,
        RESULTS.plotly,
        chances=PHYSICAL.chances if "physical" in SETTINGS.solutions_made else [],
        photons=photon_records(SETTINGS.pulsars),
        neighbours=RESULTS.neighbours if PLACED and WITH_FERMIPY else [],
        bands=ALL_BANDS,
    output:
        page=RESULTS.index,
        findings=RESULTS.findings,
        scorecard=shown(RESULTS.scorecard),
        provenance=shown(RESULTS.provenance),
    log:
        f"{LOGS}/index.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=ALL_FITS,
        config=settings_that_shape_results(),
        has_pdf=WITH_PDF,
    script:
        "../../scripts/write_index.py"
