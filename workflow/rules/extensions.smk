# The target `extensions`: each extension fitted and assessed, and tested against simulations.

TRIAL = PULSAR.extension("{name}")
TRIAL_LOGS = f"{LOGS}/{{pulsar}}/extensions/{{name}}"


rule fit_extension:
    input:
        bands=phaseograms,
        fit=PULSAR.fit("{model}"),
    output:
        fit=TRIAL.fit("{model}"),
        intervals=TRIAL.intervals("{model}"),
        goodness=TRIAL.goodness("{model}"),
        smaller=TRIAL.smaller("{model}"),
        gain=TRIAL.gain("{model}"),
    log:
        f"{TRIAL_LOGS}/fit_{{model}}.log",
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
        smaller=TRIAL.smaller("{model}"),
        larger=TRIAL.fit("{model}"),
    output:
        TRIAL.null("{model}", "{number}"),
    log:
        f"{TRIAL_LOGS}/null_{{model}}_{{number}}.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(120),
    script:
        "../../scripts/fit_null.py"


use rule plot_constrained as plot_extension with:
    input:
        fit=TRIAL.fit("{model}"),
        style=STYLE,
        bands=phaseograms,
        intervals=TRIAL.intervals("{model}"),
    output:
        *figure(TRIAL, "profile_{model}"),
    log:
        f"{TRIAL_LOGS}/profile_{{model}}.log",


rule report_extensions:
    input:
        files_of(TRIAL_FITS),
        trials=trial_files(),
        bands=ALL_BANDS,
        style=STYLE,
    output:
        tex=RESULTS.table("extensions", "tex"),
        ecsv=RESULTS.table("extensions", "ecsv"),
        figures=figure(RESULTS, "extensions"),
        findings=RESULTS.extension_findings,
    log:
        f"{LOGS}/extensions.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=TRIAL_FITS,
        extensions=list(map(SETTINGS.extensions_of, SETTINGS.pulsars)),
        replicas=SETTINGS.extensions.replicas,
    script:
        "../../scripts/report_extensions.py"
