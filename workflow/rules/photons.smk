# Ephemerides on the web grow. An analysis keeps the copy that it first used, however often
# another one fetches the file anew.
rule pin_ephemeris:
    input:
        ancient("resources/{folder}/{name}"),
    output:
        PULSAR.ephemeris("{folder}/{name}"),
    log:
        f"{LOGS}/{{pulsar}}/ephemeris_{{folder}}_{{name}}.log",
    localrule: True
    conda:
        "../../envs/data.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    script:
        "../../scripts/pin_ephemeris.py"


# Compute nodes are often offline, so the kernel and the clock files reach the cache from here.
rule fetch_references:
    input:
        ephemeris_files,
    output:
        temp(touch(PULSAR.references)),
    log:
        f"{LOGS}/{{pulsar}}/references.log",
    localrule: True
    conda:
        "../../envs/fold.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(60),
    params:
        par_overrides=lambda wildcards: photons_of(wildcards).par_overrides,
    script:
        "../../scripts/fetch_references.py"


rule select_photons:
    input:
        files=photon_files,
        ephemeris=ephemeris_files,
        gti=gti_file,
    output:
        photons=temp(PULSAR.selected),
        record=PULSAR.selection,
    log:
        f"{LOGS}/{{pulsar}}/selection.log",
    conda:
        "../../envs/fold.yaml"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(30),
    params:
        choice=photon_choice,
        contents=contents(photon_files, ephemeris_files, gti_file),
        automatic_bands=lambda wildcards: not SETTINGS.pulsars[wildcards.pulsar].bands,
        par_overrides=lambda wildcards: photons_of(wildcards).par_overrides,
    script:
        "../../scripts/select_photons.py"


rule fold_photons:
    input:
        photons=PULSAR.selected,
        # The photons are deleted once used, so only this tells of a new selection.
        selection=PULSAR.selection,
        ephemeris=ephemeris_files,
        spacecraft=spacecraft_files,
        references=references_flag,
    output:
        photons=PULSAR.photons,
        record=PULSAR.folding,
    log:
        f"{LOGS}/{{pulsar}}/folding.log",
    conda:
        "../../envs/fold.yaml"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(120),
    params:
        method=lambda wildcards: photons_of(wildcards).method,
        contents=contents(ephemeris_files, spacecraft_files),
        par_overrides=lambda wildcards: photons_of(wildcards).par_overrides,
    script:
        "../../scripts/fold_photons.py"


rule plot_folding:
    input:
        photons=PULSAR.photons,
        record=PULSAR.folding,
        style=STYLE,
    output:
        *figure(PULSAR, "folding"),
    log:
        f"{LOGS}/{{pulsar}}/folding_plot.log",
    # So that a drifting ephemeris can be seen while the fits are still to come.
    priority: 1
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/plot_folding.py"
