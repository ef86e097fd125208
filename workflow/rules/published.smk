# The published solution: the paper's geometry held, and its beam shape refitted. Its figures of a
# single fit come from the rules in figures.smk, which serve every solution.


rule reproduce_paper:
    input:
        phaseograms,
    output:
        fits=[f"{RESULTS}/{{pulsar}}/published/fit_{model}.json" for model in MODELS],
        comparison=f"{RESULTS}/{{pulsar}}/published/comparison.json",
        record=f"{RESULTS}/{{pulsar}}/published/reproduction.json",
    log:
        f"{LOGS}/{{pulsar}}/published/fit.log",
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
        reproduction_files(REPRODUCED),
        style=STYLE,
        photons=photon_records(REPRODUCED),
    output:
        tables=[
            f"{RESULTS}/published/table_{name}.{suffix}"
            for name in PUBLISHED_TABLES
            for suffix in ("ecsv", "tex")
        ],
        schematic=figure("published/schematic"),
        scorecard=f"{RESULTS}/published/scorecard.md",
        summary=f"{RESULTS}/published/summary.txt",
        page=f"{RESULTS}/published/index.html",
    log:
        f"{LOGS}/published.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=results_entries(REPRODUCED),
    script:
        "../../scripts/report_published.py"
