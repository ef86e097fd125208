# One job draws many figures, since starting Python costs more than drawing one.


rule plot_fit:
    input:
        unpack(drawn_from("free")),
    output:
        figures_of(PULSAR, FREE_FIGURES),
    log:
        f"{LOGS}/{{pulsar}}/figures_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
        off_pulse=lambda wildcards: SETTINGS.pulsars[wildcards.pulsar].off_pulse,
        published=paper_pulsar,
    script:
        "../../scripts/plot_fit.py"


use rule plot_fit as plot_published with:
    input:
        unpack(drawn_from("published", MODELS)),
    output:
        figures_of(PULSAR.solution("published"), PUBLISHED_FIGURES, MODELS),
    log:
        f"{LOGS}/{{pulsar}}/published/figures.log",


use rule plot_fit as plot_physical with:
    input:
        unpack(drawn_from("physical", SETTINGS.models)),
    output:
        figures_of(PULSAR.solution("physical"), PHYSICAL_FIGURES, SETTINGS.models),
    log:
        f"{LOGS}/{{pulsar}}/physical/figures.log",


# The other figures of those two solutions are drawn when they are asked for by name.
use rule plot_fit as plot_on_request with:
    input:
        unpack(lambda wildcards: drawn_from(wildcards.other)(wildcards)),
    output:
        figures_of(FitPaths(PULSAR.folder / "{other}"), ["{kind}"]),
    log:
        f"{LOGS}/{{pulsar}}/{{other}}/{{kind}}_{{model}}.log",
    wildcard_constraints:
        other="published|physical",
        kind="geometry|tracks|dominance|skymap",


ruleorder: plot_published > plot_on_request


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
