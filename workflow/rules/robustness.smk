# What only the targets `bootstrap` and `systematics` need: many fits, each a job of its own.


rule fit_replica:
    input:
        bands=phaseograms,
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
    output:
        f"{RESULTS}/{{pulsar}}/bootstrap/{{model}}_{{number}}.json",
    log:
        f"{LOGS}/{{pulsar}}/bootstrap/{{model}}_{{number}}.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(60),
    params:
        effort=SETTINGS.bootstrap.effort,
        settings=fit_settings,
    script:
        "../../scripts/fit_replica.py"


rule gather_bootstrap:
    input:
        plsec=f"{RESULTS}/{{pulsar}}/fit_plsec.json",
        mlp=f"{RESULTS}/{{pulsar}}/fit_mlp.json",
        replicas=replica_files,
    output:
        f"{RESULTS}/{{pulsar}}/bootstrap.json",
    log:
        f"{LOGS}/{{pulsar}}/bootstrap.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    script:
        "../../scripts/gather_bootstrap.py"


use rule tabulate_comparisons as tabulate_bootstrap with:
    input:
        results_files(SETTINGS.pulsars, MODELS, refits=False, bootstrapped=True),
    output:
        tex=f"{RESULTS}/table_bootstrap.tex",
        ecsv=f"{RESULTS}/table_bootstrap.ecsv",
    log:
        f"{LOGS}/table_bootstrap.log",
    params:
        pulsars=results_entries(SETTINGS.pulsars, MODELS, refits=False, bootstrapped=True),


rule repeat_fit:
    input:
        bands=phaseograms,
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        photons=folded_photons,
    output:
        f"{RESULTS}/{{pulsar}}/systematics/{{name}}_{{model}}.json",
    log:
        f"{LOGS}/{{pulsar}}/systematics/{{name}}_{{model}}.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(120),
    script:
        "../../scripts/repeat_fit.py"


rule tabulate_systematics:
    input:
        results_files(SETTINGS.pulsars, refits=False),
        repeats=repeat_files(),
    output:
        tex=f"{RESULTS}/table_systematics.tex",
        ecsv=f"{RESULTS}/table_systematics.ecsv",
    log:
        f"{LOGS}/table_systematics.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=results_entries(SETTINGS.pulsars, refits=False),
    script:
        "../../scripts/tabulate_systematics.py"
