# What the profile measures, without the beam model (docs/pulses.md).


rule measure_pulses:
    input:
        unpack(radio_sources),
        bands=phaseograms,
        style=STYLE,
    output:
        record=PULSAR.pulses,
        figures=figure(PULSAR, "pulses"),
    log:
        f"{LOGS}/{{pulsar}}/pulses.log",
    priority: 1
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsar=radio_settings,
        contents=contents(radio_file, lightcurve_of),
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/measure_pulses.py"


rule plot_photons:
    input:
        photons=PULSAR.photons,
        bands=phaseograms,
        style=STYLE,
    output:
        *figure(PULSAR, "phase_energy"),
    log:
        f"{LOGS}/{{pulsar}}/phase_energy.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/plot_photons.py"
