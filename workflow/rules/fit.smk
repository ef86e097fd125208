# The searches take minutes, so whatever else can be made goes first.
SEARCH_PRIORITY = -1


# The intervals are part of this job because their profile may find a better minimum for the fit.
# Independent fits keep the cores busier than the threads of one do. With more cores than fits,
# `--set-threads fit_model=3` is faster, and gives the same numbers.
rule fit_model:
    input:
        bands=phaseograms,
        shape=shape_file,
    output:
        fit=PULSAR.fit("{model}"),
        intervals=PULSAR.intervals("{model}"),
        goodness=PULSAR.goodness("{model}"),
    log:
        f"{LOGS}/{{pulsar}}/fit_{{model}}.log",
    priority: SEARCH_PRIORITY
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(60),
    params:
        settings=fit_settings,
        band_order=band_order,
    script:
        "../../scripts/fit_model.py"


# A test of the paper's solution. No free fit depends on it.
rule fit_published:
    input:
        phaseograms,
    output:
        PULSAR.geometry_search,
    log:
        f"{LOGS}/{{pulsar}}/published_solution.log",
    priority: SEARCH_PRIORITY
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(60),
    params:
        settings=search_settings,
        band_order=band_order,
        published=paper_pulsar,
    script:
        "../../scripts/fit_published.py"


rule fit_constrained:
    input:
        bands=phaseograms,
        fit=PULSAR.fit("{model}"),
    output:
        PULSAR.constrained("{name}", "{model}"),
    log:
        f"{LOGS}/{{pulsar}}/constraints/{{name}}_{{model}}.log",
    priority: SEARCH_PRIORITY
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(60),
    params:
        constraint=constraint_settings,
    script:
        "../../scripts/fit_constrained.py"


rule compare_models:
    input:
        bands=phaseograms,
        plsec=PULSAR.fit("plsec"),
        mlp=PULSAR.fit("mlp"),
        bootstrap=PULSAR.bootstrap if SETTINGS.bootstrap.in_comparison else [],
    output:
        PULSAR.comparison,
    log:
        f"{LOGS}/{{pulsar}}/comparison.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(5),
    script:
        "../../scripts/compare_models.py"
