# A catalogue: one job for each pulsar, and one table of them all.


include: "targets/catalogue.smk"


rule survey_pulsar:
    input:
        lightcurve=lightcurve_of,
        files=band_files,
        radio=radio_file,
        catalogue=catalogue_table,
        shapes=shape_files,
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
        contents=contents(lightcurve_of, band_files, radio_file, shape_files),
        settings=lambda wildcards: fit_settings(wildcards) if WITH_FREE else None,
        physical=lambda wildcards: physical_settings(wildcards) if WITH_PHYSICAL else None,
        models=SETTINGS.models,
    script:
        "../../scripts/survey_pulsar.py"


rule gather_catalogue:
    input:
        PULSAR_FOLDERS,
        style=STYLE,
    output:
        GATHERED,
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
        solutions=SETTINGS.solutions_made,
        table=CATALOGUE_TABLE,
    script:
        "../../scripts/gather_catalogue.py"


onsuccess:
    set_aside_outdated()
    print_summaries()


onerror:
    set_aside_outdated()
    gather_what_there_is()
