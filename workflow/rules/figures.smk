# The figures of one fit. One job draws many, since starting Python costs more than drawing one.
# Each solution has its own set, and so its own instance of the rule.
for solution, wildcard in SOLUTION_WILDCARDS.items():

    rule:
        name:
            "plot_fit" if solution == "free" else f"plot_{solution}"
        input:
            fit=lambda wildcards: files_of(plotted_fit(wildcards)),
            bands=phaseograms,
            polarisation=polarisation_file,
            style=STYLE,
        output:
            figures_of(PULSAR.solution(wildcard), CONTENTS[solution].figures),
        log:
            f"{LOGS}/{{pulsar}}/{wildcard}/figures_{{model}}.log",
        wildcard_constraints:
            solution=solution,
        conda:
            "../../envs/report.yaml"
        threads: 1
        resources:
            mem_mb=growing(1000),
            runtime=growing(5),
        params:
            pulsars=plotted_fit,
            contents=contents(polarisation_file),
            off_pulse=lambda wildcards: SETTINGS.pulsars[wildcards.pulsar].off_pulse,
            label=lambda wildcards: getattr(polarisation_of(wildcards), "label", None),
        script:
            "../../scripts/plot_fit.py"


# Unlike fetch_file, it does not stop a run that cannot get the file.
rule fetch_polarisation:
    output:
        directory(PULSAR.polarisation),
    log:
        f"{LOGS}/{{pulsar}}/fetch_polarisation.log",
    localrule: True
    conda:
        "../../envs/data.yaml"
    threads: 1
    resources:
        mem_mb=growing(600),
        runtime=growing(10),
    params:
        cached=lambda wildcards: polarisation_of(wildcards).cached,
        obtainable=lambda wildcards: may_be_had(polarisation_of(wildcards).on_disk),
    script:
        "../../scripts/fetch_polarisation.py"


use rule plot_fit as plot_on_request with:
    output:
        figures_of(PULSAR.solution("{solution}"), ["{kind}"]),
    log:
        f"{LOGS}/{{pulsar}}/{{solution}}/{{kind}}_{{model}}.log",
    wildcard_constraints:
        kind=ON_REQUEST,


rule plot_constrained:
    input:
        fit=PULSAR.constrained("{name}", "{model}"),
        free=PULSAR.fit("{model}"),
        style=STYLE,
        bands=phaseograms,
        intervals=[],
    output:
        *figure(PULSAR, "constraints/{name}_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/constraints/{{name}}_{{model}}_figure.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
        off_pulse=lambda wildcards: SETTINGS.pulsars[wildcards.pulsar].off_pulse,
    script:
        "../../scripts/plot_constrained.py"


rule plot_beam_shapes:
    input:
        accepted_input(),
        style=STYLE,
    output:
        *figure(RESULTS, "beam_shapes"),
    log:
        f"{LOGS}/beam_shapes.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    script:
        "../../scripts/plot_beam_shapes.py"
