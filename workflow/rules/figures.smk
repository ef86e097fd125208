# A rule that reads from SOLUTION serves every solution. Its wildcard is empty for the free one.


rule plot_profile:
    input:
        fit=SOLUTION.fit("{model}"),
        style=STYLE,
        bands=phaseograms,
        intervals=solution_intervals,
    output:
        *figure(SOLUTION, "profile_{model}"),
    log:
        f"{LOGS}/{{pulsar}}{{solution}}/profile_{{model}}.log",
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
        fit=PULSAR.constrained("{name}", "{model}"),
        free=PULSAR.fit("{model}"),
        style=STYLE,
        bands=phaseograms,
        intervals=[],
    output:
        *figure(PULSAR, "constraints/{name}_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/constraints/{{name}}_{{model}}_figure.log",


rule plot_geometry:
    input:
        fit=SOLUTION.fit("{model}"),
        style=STYLE,
    output:
        *figure(SOLUTION, "geometry_{model}"),
    log:
        f"{LOGS}/{{pulsar}}{{solution}}/geometry_{{model}}.log",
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
        fit=SOLUTION.fit("{model}"),
        style=STYLE,
    output:
        *figure(SOLUTION, "tracks_{model}"),
    log:
        f"{LOGS}/{{pulsar}}{{solution}}/tracks_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
        published=tracks_beside,
    script:
        "../../scripts/plot_tracks.py"


rule plot_dominance:
    input:
        fit=SOLUTION.fit("{model}"),
        style=STYLE,
        polarisation=polarisation_file,
    output:
        *figure(SOLUTION, "dominance_{model}"),
    log:
        f"{LOGS}/{{pulsar}}{{solution}}/dominance_{{model}}.log",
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
        fit=SOLUTION.fit("{model}"),
        style=STYLE,
    output:
        *figure(SOLUTION, "skymap_{model}"),
    log:
        f"{LOGS}/{{pulsar}}{{solution}}/skymap_{{model}}.log",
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
        fit=PULSAR.fit("{model}"),
        intervals=PULSAR.intervals("{model}"),
        style=STYLE,
    output:
        *figure(PULSAR, "families_{model}"),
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
        fits=[PULSAR.fit(model) for model in SETTINGS.models],
        intervals=[PULSAR.intervals(model) for model in SETTINGS.models],
        style=STYLE,
    output:
        *figure(PULSAR, "viewing_angle"),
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
