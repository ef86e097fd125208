rule write_manuscript:
    input:
        **REPORT_INPUTS,
        shown=manuscript_files(),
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
        pulsars=reported("free"),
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
        wind=figure(PULSAR, "wind"),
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
        known=known_angles,
        solutions=SETTINGS.solutions_made,
    script:
        "../../scripts/report_pulsar.py"


# The page and the scorecard of any solution. They wait for all that they show or link to.
rule write_page:
    input:
        **REPORT_INPUTS,
        shown=lambda wildcards: page_files(wildcards.solution),
    output:
        RESULTS.solution("{solution}").index,
        RESULTS.solution("{solution}").scorecard,
        RESULTS.solution("{solution}").in_menu,
    log:
        f"{LOGS}/{{solution}}/index.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=lambda wildcards: reported(wildcards.solution),
        solutions=SETTINGS.solutions_made,
        shown={},
    script:
        "../../scripts/write_page.py"


# The free solution's page is the front page, and speaks for the whole analysis.
use rule write_page as write_index with:
    input:
        **REPORT_INPUTS,
        shown=front_page_files(),
        neighbours=NEIGHBOURS or [],
    output:
        RESULTS.index,
        RESULTS.in_menu,
        RESULTS.findings,
        shown(RESULTS.scorecard),
        shown(RESULTS.provenance),
    log:
        f"{LOGS}/index.log",
    params:
        pulsars=reported("free"),
        solutions=SETTINGS.solutions_made,
        shown={"config": settings_that_shape_results(), "pdf": WITH_PDF, "neighbours": NEIGHBOURS},
