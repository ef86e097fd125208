rule write_tables:
    input:
        files_of(ALL_FITS),
        photons=photon_records(SETTINGS.pulsars),
        bands=ALL_BANDS,
    output:
        tex=table_files("tex"),
        ecsv=[shown(path) for path in table_files("ecsv")],
        macros=RESULTS.macros,
        summary=RESULTS.summary,
    log:
        f"{LOGS}/tables.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=ALL_FITS,
    script:
        "../../scripts/write_tables.py"


# Targets for single results of the free fit.
for target, files in {
    "tabulate_definitions": RESULTS.table("definitions", "tex"),
    "tabulate_comparisons": RESULTS.table("comparison", "tex"),
    "tabulate_uncertainties": RESULTS.table("intervals", "tex"),
    "tabulate_published": RESULTS.table("published", "tex"),
    "write_macros": RESULTS.macros,
    "write_scorecard": RESULTS.scorecard,
    "summarise": RESULTS.summary,
}.items():

    rule:
        name:
            target
        input:
            files,
