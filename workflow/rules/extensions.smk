# The target `extensions`: each extension fitted and assessed, and tested against simulations.

TRIAL = "{pulsar}/extensions/{name}"


rule fit_extension:
    input:
        bands=phaseograms,
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
    output:
        fit=f"{RESULTS}/{TRIAL}/fit_{{model}}.json",
        intervals=f"{RESULTS}/{TRIAL}/intervals_{{model}}.json",
        goodness=f"{RESULTS}/{TRIAL}/goodness_{{model}}.json",
        smaller=f"{RESULTS}/{TRIAL}/smaller_{{model}}.json",
        gain=f"{RESULTS}/{TRIAL}/gain_{{model}}.json",
    log:
        f"{LOGS}/{TRIAL}/fit_{{model}}.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(240),
    params:
        settings=trial_settings,
        band_order=band_order,
    script:
        "../../scripts/fit_extension.py"


rule fit_null:
    input:
        bands=phaseograms,
        smaller=f"{RESULTS}/{TRIAL}/smaller_{{model}}.json",
        larger=f"{RESULTS}/{TRIAL}/fit_{{model}}.json",
    output:
        f"{RESULTS}/{TRIAL}/null_{{model}}_{{number}}.json",
    log:
        f"{LOGS}/{TRIAL}/null_{{model}}_{{number}}.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(120),
    script:
        "../../scripts/fit_null.py"


use rule plot_profile as plot_extension with:
    input:
        fit=f"{RESULTS}/{TRIAL}/fit_{{model}}.json",
        style=STYLE,
        bands=phaseograms,
        intervals=f"{RESULTS}/{TRIAL}/intervals_{{model}}.json",
    output:
        *figure(f"{TRIAL}/profile_{{model}}"),
    log:
        f"{LOGS}/{TRIAL}/profile_{{model}}.log",


rule report_extensions:
    input:
        trial_files(),
        style=STYLE,
    output:
        tex=f"{RESULTS}/table_extensions.tex",
        ecsv=f"{RESULTS}/table_extensions.ecsv",
        figures=figure("extensions"),
    log:
        f"{LOGS}/extensions.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=trial_entries(),
        replicas=SETTINGS.extensions.replicas,
    script:
        "../../scripts/report_extensions.py"
