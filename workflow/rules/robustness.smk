# What only the targets `bootstrap` and `systematics` need: many fits, each a job of its own.


rule fit_replica:
    input:
        bands=phaseograms,
        fit=PULSAR.fit("{model}"),
    output:
        PULSAR.replica("{model}", "{number}"),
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
        plsec=PULSAR.fit("plsec"),
        mlp=PULSAR.fit("mlp"),
        replicas=replica_files(),
    output:
        PULSAR.bootstrap,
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


rule tabulate_bootstrap:
    input:
        files_of(BOOTSTRAPPED_FITS),
        bands=ALL_BANDS,
    output:
        tex=RESULTS.table("bootstrap", "tex"),
        ecsv=RESULTS.table("bootstrap", "ecsv"),
    log:
        f"{LOGS}/table_bootstrap.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=BOOTSTRAPPED_FITS,
    script:
        "../../scripts/tabulate_bootstrap.py"


rule repeat_fit:
    input:
        bands=phaseograms,
        fit=PULSAR.fit("{model}"),
        photons=folded_photons,
    output:
        PULSAR.repeat("{name}", "{model}"),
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
        files_of(FREE_FITS),
        repeats=repeat_files(),
        bands=ALL_BANDS,
    output:
        tex=RESULTS.table("systematics", "tex"),
        ecsv=RESULTS.table("systematics", "ecsv"),
    log:
        f"{LOGS}/table_systematics.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    params:
        pulsars=FREE_FITS,
    script:
        "../../scripts/tabulate_systematics.py"
