rule plot_profile:
    input:
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        style=STYLE,
        bands=phaseograms,
        intervals=f"{RESULTS}/{{pulsar}}/intervals_{{model}}.json",
    output:
        *figure("{pulsar}/profile_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/profile_{{model}}.log",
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


rule plot_geometry:
    input:
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        style=STYLE,
    output:
        *figure("{pulsar}/geometry_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/geometry_{{model}}.log",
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
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        style=STYLE,
    output:
        *figure("{pulsar}/tracks_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/tracks_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/plot_tracks.py"


rule plot_dominance:
    input:
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        style=STYLE,
        polarisation=polarisation_file,
    output:
        *figure("{pulsar}/dominance_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/dominance_{{model}}.log",
    conda:
        "../../envs/report.yaml"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        title=lambda wildcards: title(wildcards.pulsar),
    script:
        "../../scripts/plot_dominance.py"


rule plot_skymap:
    input:
        fit=f"{RESULTS}/{{pulsar}}/fit_{{model}}.json",
        style=STYLE,
    output:
        *figure("{pulsar}/skymap_{model}"),
    log:
        f"{LOGS}/{{pulsar}}/skymap_{{model}}.log",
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
