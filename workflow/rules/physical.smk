# The physical solution: one geometry for all bands, stated priors, and posterior draws.

PHYSICAL = RESULTS.solution("physical")


rule fit_physical:
    input:
        bands=phaseograms,
        shape=shape_file,
    output:
        **PULSAR.solution("physical").posterior("{model}"),
    log:
        f"{LOGS}/{{pulsar}}/physical/fit_{{model}}.log",
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=physical_memory(physical_settings),
        runtime=growing(120),
    params:
        settings=physical_settings,
        band_order=band_order,
        contents=contents(shape_file),
    script:
        "../../scripts/fit_physical.py"


use rule fit_physical as fit_other_pairs with:
    output:
        **PULSAR.other_pairs.posterior("{model}"),
    log:
        f"{LOGS}/{{pulsar}}/physical/other_pairs_{{model}}.log",
    resources:
        mem_mb=physical_memory(other_pairs_settings),
        runtime=growing(120),
    params:
        settings=other_pairs_settings,
        band_order=band_order,
        contents=contents(shape_file),


rule compare_pairs:
    input:
        files_of(reported("physical")),
        [
            list(RESULTS.pulsar(name).other_pairs.posterior(model).values())
            for name in SETTINGS.pulsars
            for model in SETTINGS.models
        ],
        bands=ALL_BANDS,
    output:
        [PHYSICAL.table("pairs", end) for end in ("ecsv", "tex")],
    log:
        f"{LOGS}/physical_pairs.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        pulsars=reported("physical"),
    script:
        "../../scripts/compare_pairs.py"
