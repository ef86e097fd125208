# {solution} is empty for the free fit, and else the folder of another solution.


rule plot_profile:
    input:
        fit=f"{RESULTS}/{{pulsar}}/{{solution}}fit_{{model}}.json",
        style=STYLE,
        bands=phaseograms,
        intervals=solution_intervals,
    output:
        *figure("{pulsar}/{solution}profile_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/{{solution}}profile_{{model}}.log",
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
        "../../scripts/plot_profile.py"


use rule plot_profile as plot_constrained with:
    input:
        fit=f"{RESULTS}/{{pulsar}}/constraints/{{name}}_{{model}}.json",
        free=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        style=STYLE,
        bands=phaseograms,
        intervals=[],
    output:
        *figure("{pulsar}/constraints/{name}_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/constraints/{{name}}_{{model}}_figure.log",


rule plot_geometry:
    input:
        fit=f"{RESULTS}/{{pulsar}}/{{solution}}fit_{{model}}.json",
        style=STYLE,
    output:
        *figure("{pulsar}/{solution}geometry_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/{{solution}}geometry_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/plot_geometry.py"


rule plot_tracks:
    input:
        fit=f"{RESULTS}/{{pulsar}}/{{solution}}fit_{{model}}.json",
        style=STYLE,
    output:
        *figure("{pulsar}/{solution}tracks_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/{{solution}}tracks_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
        published=lambda wildcards: wildcards.solution == "published/" and paper_pulsar(wildcards),
    script:
        "../../scripts/plot_tracks.py"


rule plot_dominance:
    input:
        fit=f"{RESULTS}/{{pulsar}}/{{solution}}fit_{{model}}.json",
        style=STYLE,
        polarisation=polarisation_file,
    output:
        *figure("{pulsar}/{solution}dominance_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/{{solution}}dominance_{{model}}.log",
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
        "../../scripts/plot_dominance.py"


rule plot_skymap:
    input:
        fit=f"{RESULTS}/{{pulsar}}/{{solution}}fit_{{model}}.json",
        style=STYLE,
    output:
        *figure("{pulsar}/{solution}skymap_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/{{solution}}skymap_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/plot_skymap.py"


rule plot_families:
    input:
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        intervals=f"{RESULTS}/{{pulsar}}/intervals_{{model}}.json",
        style=STYLE,
    output:
        *figure("{pulsar}/families_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/families_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/plot_families.py"


rule plot_viewing_angle:
    input:
        fits=[f"{RESULTS}/{{pulsar}}/fit_{model}.json" for model in SETTINGS.models],
        intervals=[f"{RESULTS}/{{pulsar}}/intervals_{model}.json" for model in SETTINGS.models],
        style=STYLE,
    output:
        *figure("{pulsar}/viewing_angle"),
    log:
        f"{LOGS}/{{pulsar}}/viewing_angle.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
        published=paper_pulsar,
    script:
        "../../scripts/plot_viewing_angle.py"


rule plot_beam_shapes:
    input:
        accepted_input(),
        style=STYLE,
    output:
        *figure("beam_shapes"),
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
