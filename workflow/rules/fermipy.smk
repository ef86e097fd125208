rule find_neighbours:
    input:
        results_files(PLACED, refits=False),
    output:
        shown(f"{RESULTS}/neighbours.ecsv"),
    log:
        f"{LOGS}/neighbours.log",
    conda:
        "../../envs/fermipy.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=results_entries(PLACED, refits=False),
        places=places(),
    script:
        "../../scripts/find_neighbours.py"


rule write_fermipy_configs:
    input:
        lambda wildcards: results_files([wildcards.pulsar], refits=False),
    output:
        directory(f"{RESULTS}/{{pulsar}}/fermipy"),
    log:
        f"{LOGS}/{{pulsar}}/fermipy.log",
    conda:
        "../../envs/fermipy.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=lambda wildcards: results_entries([wildcards.pulsar], refits=False),
        place=lambda wildcards: places()[wildcards.pulsar],
        sections=lambda wildcards: SETTINGS.pulsars[wildcards.pulsar].fermipy.sections(),
    script:
        "../../scripts/write_fermipy_configs.py"


# Its resources are a guess, unlike the other rules'.
rule fit_spectra:
    input:
        f"{RESULTS}/{{pulsar}}/fermipy",
    output:
        directory(f"{RESULTS}/{{pulsar}}/spectra"),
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
