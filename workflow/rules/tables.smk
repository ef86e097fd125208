# Tables, macros and a summary. Each solution has its own set, and so its own instance of the rule.
for solution, wildcard in SOLUTION_WILDCARDS.items():

    rule:
        name:
            "write_tables" if solution == "free" else f"write_{solution}_tables"
        input:
            **REPORT_INPUTS,
            style=[] if solution == "free" else STYLE,
        output:
            table_outputs(solution, RESULTS.solution(wildcard)),
        log:
            f"{LOGS}/{wildcard}/tables.log",
        wildcard_constraints:
            solution=solution,
        conda:
            "../../envs/report.yaml"
        threads: 1
        resources:
            mem_mb=growing(1000),
            runtime=growing(10),
        params:
            pulsars=lambda wildcards: reported(solution_of(wildcards)),
        script:
            "../../scripts/write_tables.py"


# Targets for single results.
for target, files in {
    "tabulate_definitions": RESULTS.table("definitions", "tex"),
    "tabulate_comparisons": RESULTS.table("comparison", "tex"),
    "tabulate_uncertainties": RESULTS.table("intervals", "tex"),
    "tabulate_published": RESULTS.table("published", "tex"),
    "write_macros": RESULTS.macros,
    "write_scorecard": RESULTS.scorecard,
    "summarise": RESULTS.summary,
    "report_published": RESULTS.solution("published").index,
    "report_physical": RESULTS.solution("physical").index,
}.items():

    rule:
        name:
            target
        input:
            files,
