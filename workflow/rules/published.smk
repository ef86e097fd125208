# The published solution: the paper's values on our data.


# It goes first, so that the kernel that the searches need compiles beside the physical solution's.
rule reproduce_paper:
    input:
        phaseograms,
    output:
        fits=[PULSAR.solution("published").fit(model) for model in SETTINGS.published_models],
        comparison=(
            PULSAR.solution("published").comparison if SETTINGS.published_models == MODELS else []
        ),
        record=PULSAR.reproduction,
    log:
        f"{LOGS}/{{pulsar}}/published/fit.log",
    priority: 1
    conda:
        "../../envs/fit.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        band_order=band_order,
        published=paper_pulsar,
    script:
        "../../scripts/reproduce_paper.py"
