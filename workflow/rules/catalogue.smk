# A catalogue: one job for each pulsar, and one table of them all.


include: "catalogue_files.smk"


rule survey_pulsar:
    input:
        lightcurve=lightcurve_of,
        files=band_files,
        catalogue=catalogue_table,
        shapes=list(map(str, SETTINGS.shapes.values())),
    output:
        directory(f"{RESULTS}/{{pulsar}}"),
    log:
        f"{LOGS}/{{pulsar}}.log",
    wildcard_constraints:
        pulsar=SURVEYED,
    conda:
        "../../envs/catalogue.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(30),
    params:
        pulsar=pulsar_settings,
        settings=fit_settings,
        models=SETTINGS.models,
    script:
        "../../scripts/survey_pulsar.py"


rule gather_catalogue:
    input:
        [f"{RESULTS}/{pulsar}" for pulsar in SETTINGS.pulsars],
        style=STYLE,
    output:
        [f"{RESULTS}/{name}" for name in CATALOGUE_FILES],
    log:
        f"{LOGS}/gather/catalogue.log",
    conda:
        "../../envs/catalogue.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        pulsars=catalogue_entries(),
        models=SETTINGS.models,
        table=CATALOGUE_TABLE,
    script:
        "../../scripts/gather_catalogue.py"


onsuccess:
    print_summary()


onerror:
    gather_what_there_is()
