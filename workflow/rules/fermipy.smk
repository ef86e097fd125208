rule find_neighbours:
    input:
        files_of([spec("free", name) for name in PLACED]),
        bands=phaseograms_of(*PLACED),
        places=place_files(PLACED),
    output:
        shown(RESULTS.neighbours),
    log:
        f"{LOGS}/neighbours.log",
    conda:
        "../../envs/fermipy.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=[spec("free", name) for name in PLACED],
        places={name: place(name) for name in PLACED},
    script:
        "../../scripts/find_neighbours.py"


rule write_fermipy_configs:
    input:
        lambda wildcards: files_of(fits_for_fermipy(wildcards)),
        bands=phaseograms,
        place=lambda wildcards: place_files([wildcards.pulsar]),
    output:
        directory(PULSAR.fermipy),
    log:
        f"{LOGS}/{{pulsar}}/fermipy.log",
    conda:
        "../../envs/fermipy.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=fits_for_fermipy,
        place=lambda wildcards: place(wildcards.pulsar),
        sections=lambda wildcards: SETTINGS.pulsars[wildcards.pulsar].fermipy.sections(),
    script:
        "../../scripts/write_fermipy_configs.py"


# Its resources are a guess, unlike the other rules'.
rule fit_spectra:
    input:
        PULSAR.fermipy,
    output:
        directory(PULSAR.spectra),
    log:
        f"{LOGS}/{{pulsar}}/spectra.log",
    conda:
        "../../envs/fermitools.yaml"
    threads: 1
    resources:
        mem_mb=growing(8000),
        runtime=growing(1440),
    script:
        "../../scripts/fit_spectra.py"
