checkpoint choose_bands:
    input:
        source=pulsar_source,
        catalogue=catalogue_table,
    output:
        PULSAR.choices,
    log:
        f"{LOGS}/{{pulsar}}/choices.log",
    conda:
        "../../envs/data.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        pulsar=choice_settings,
        contents=contents(pulsar_source),
    script:
        "../../scripts/choose_bands.py"


rule build_phaseogram:
    input:
        source=band_input,
        choices=choices_file,
        check=offset_record,
    output:
        PULSAR.phaseogram("{band}"),
    log:
        f"{LOGS}/{{pulsar}}/phaseogram_{{band}}.log",
    conda:
        "../../envs/data.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        band=band_settings,
        simulation=simulation_settings,
        contents=contents(band_input),
    script:
        "../../scripts/build_phaseogram.py"
