# Folded photons against 3PC's own light curve (docs/selfcheck.md). These jobs go first, so that a
# fault shows while the fits are still to come.


# Unlike fetch_file, it does not stop a run that cannot get the file.
rule fetch_lightcurve:
    output:
        directory(PULSAR.lightcurve),
    log:
        f"{LOGS}/{{pulsar}}/fetch_lightcurve.log",
    priority: 1
    localrule: True
    conda:
        "../../envs/data.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(10),
    params:
        psr=checked_against,
        required=needs_shift,
        obtainable=lambda wildcards: is_obtainable(checked_against(wildcards)),
    script:
        "../../scripts/fetch_lightcurve.py"


rule check_photons:
    input:
        photons=PULSAR.photons,
        lightcurve=PULSAR.lightcurve,
    output:
        PULSAR.selfcheck,
    log:
        f"{LOGS}/{{pulsar}}/selfcheck.log",
    priority: 1
    conda:
        "../../envs/data.yaml"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    params:
        psr=checked_against,
        same_zero=assumes_3pc_zero,
    script:
        "../../scripts/check_photons.py"


rule plot_selfcheck:
    input:
        record=PULSAR.selfcheck,
        style=STYLE,
    output:
        *figure(PULSAR, "selfcheck"),
    log:
        f"{LOGS}/{{pulsar}}/selfcheck_plot.log",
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
        "../../scripts/plot_selfcheck.py"
