# A catalogue: one job for each pulsar, and one table of them all.


include: "targets/catalogue.smk"


rule survey_pulsar:
    input:
        lightcurve=lightcurve_of,
        files=band_files,
        catalogue=catalogue_table,
        shapes=list(map(str, SETTINGS.shapes.values())),
    output:
        directory(PULSAR.folder),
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
        PULSAR_FOLDERS,
        style=STYLE,
    output:
        RESULTS.catalogue_files,
    log:
        f"{LOGS}/gather/catalogue.log",
    conda:
        "../../envs/catalogue.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        pulsars=list(map(listed, SETTINGS.pulsars)),
        models=SETTINGS.models,
        table=CATALOGUE_TABLE,
    script:
        "../../scripts/gather_catalogue.py"


onsuccess:
    print_summaries()


onerror:
    gather_what_there_is()
