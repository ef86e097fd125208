# The published solution: the paper's geometry held, and its beam shape refitted. The figures of
# each fit are drawn in figures.smk.

PUBLISHED = RESULTS.solution("published")


# It goes first, so that the kernel that the searches need compiles beside the physical solution's.
rule reproduce_paper:
    input:
        phaseograms,
    output:
        fits=[PULSAR.solution("published").fit(model) for model in MODELS],
        comparison=PULSAR.solution("published").comparison,
        record=PULSAR.reproduction,
    log:
        f"{LOGS}/{{pulsar}}/published/fit.log",
    priority: 1
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        band_order=band_order,
        published=paper_pulsar,
    script:
        "../../scripts/reproduce_paper.py"


rule report_published:
    input:
        files_of(PUBLISHED_FITS),
        bands=phaseograms_of(*SETTINGS.papers_pulsars),
        style=STYLE,
        photons=photon_records(SETTINGS.papers_pulsars),
    output:
        tables=[
            PUBLISHED.table(name, suffix)
            for name in PUBLISHED_TABLES
            for suffix in ("ecsv", "tex")
        ],
        schematic=figure(PUBLISHED, "schematic"),
        scorecard=PUBLISHED.scorecard,
        summary=PUBLISHED.summary,
        page=PUBLISHED.index,
    log:
        f"{LOGS}/published.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=PUBLISHED_FITS,
    script:
        "../../scripts/report_published.py"
