# The searches take minutes, so whatever else can be made goes first.
SEARCH_PRIORITY = -1


# The intervals are part of this job because their profile may find a better minimum for the fit.
# Independent fits keep the cores busier than the threads of one do. With more cores than fits,
# `--set-threads fit_model=3 search_model=3` is faster, and gives the same numbers.
rule fit_model:
    input:
        unpack(earlier_searches),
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
        contents=contents(shape_file),
    script:
        "../../scripts/fit_model.py"


# Where searches within limits start from the free fit, and may beat it, it is made first as this.
use rule fit_model as search_model with:
    input:
        bands=phaseograms,
        shape=shape_file,
    output:
        **PULSAR.searches.assessment("{model}"),
    log:
        f"{LOGS}/{{pulsar}}/searches/fit_{{model}}.log",


# Searches at the paper's geometry, to hold against the free fit. The published solution is made by
# `reproduce_paper`.
rule search_published_geometry:
    input:
        bands=phaseograms,
        fit=search_of_papers_model,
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
        runtime=growing(15),
    params:
        published=paper_pulsar,
    script:
        "../../scripts/search_published_geometry.py"


rule search_constrained:
    input:
        bands=phaseograms,
        fit=PULSAR.searches.fit("{model}"),
    output:
        PULSAR.searches.constrained("{name}", "{model}"),
    log:
        f"{LOGS}/{{pulsar}}/searches/constraints/{{name}}_{{model}}.log",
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
        "../../scripts/search_constrained.py"


rule fit_constrained:
    input:
        search=PULSAR.searches.constrained("{name}", "{model}"),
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
        mem_mb=growing(600),
        runtime=growing(5),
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
