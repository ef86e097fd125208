# Where a file came from is no parameter of this rule: a new mirror must not refit everything.
rule fetch_file:
    output:
        "resources/{folder}/{name}",
    log:
        "logs/fetch/{folder}/{name}.log",
    localrule: True
    conda:
        "../../envs/data.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(240),
    script:
        "../../scripts/fetch_file.py"
