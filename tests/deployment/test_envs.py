"""The conda environments, built by a real conda."""

import ast
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from helpers import CHECKOUT, closed_address, twinbeam_run

ENVS = {path.stem: path for path in CHECKOUT.glob("envs/*.yaml")}
BUILT = sorted(set(ENVS) - {"fermitools"})
"""The Fermitools are not on conda-forge."""
RUNS = [["crab.yaml", "all", "fermipy", "--sdm", "conda"], ["few.yaml", "--sdm", "conda"]]


@pytest.fixture(scope="module")
def built(conda, public_data, registry, tmp_path_factory):
    """A folder with two small analyses, and the prefix of each environment that they need."""
    folder = tmp_path_factory.mktemp("conda")
    photons = {"file": "mirror:crab_ft1.fits.gz", "ephemeris": "mirror:crab_all.gro", "radius": 3}
    crab = {"pulsars": {"crab": {"photons": photons}}, "models": ["plsec"]}
    few = {"catalogue": True, "pulsars": ["J0023+0923"], "models": ["mlp"]}
    common = {"fit": {"effort": "quick"}, "mirror": str(public_data)}
    common |= {"kernel_urls": [closed_address()], "clock_url": closed_address()}
    for name, config in {"crab": crab, "few": few}.items():
        (folder / f"{name}.yaml").write_text(yaml.safe_dump(common | config))
    # Compiling all bytecode would take longer than compiling the little that the jobs import.
    settings = registry | {"CONDA_CHANNELS": "conda-forge", "PIP_COMPILE": "0"}
    settings["CONDA_REGISTER_ENVS"] = "false"
    for options in RUNS:
        run = twinbeam_run(folder, *options, "--conda-create-envs-only", **settings)
        assert run.returncode == 0, run.stdout[-3000:]

    names = {path.read_text(): name for name, path in ENVS.items()}
    copies = folder.glob(".snakemake/conda/*.yaml")
    prefixes = {names[copy.read_text()]: copy.with_suffix("") for copy in copies}
    for prefix in prefixes.values():
        packages = next(prefix.glob("lib/python*/site-packages"))
        shutil.copy(Path(__file__).parent / "own_packages_only.py", packages / "sitecustomize.py")
    yield folder, prefixes
    if os.environ.get("CI") != "true":  # pytest would keep gigabytes, but this may take minutes.
        shutil.rmtree(folder / ".snakemake/conda")


def test_small_analyses_run_in_the_environments(built):
    folder, prefixes = built
    before = set(folder.glob(".snakemake/log/*"))
    for options in RUNS:
        run = twinbeam_run(folder, *options, PYTHONDONTWRITEBYTECODE="")
        assert run.returncode == 0, run.stdout[-6000:]
    printed = "".join(log.read_text() for log in set(folder.glob(".snakemake/log/*")) - before)
    used = set(re.findall(r"Activating conda environment: (.*)", printed))
    assert {folder / path for path in used} == {prefixes[name] for name in BUILT}
    assert (folder / "results/crab/index.html").is_file()
    assert (folder / "results/crab/crab/fermipy/ranges.json").is_file()


@pytest.mark.parametrize("name", BUILT)
def test_every_script_finds_its_imports(built, name):
    """Also those of the rules that are too slow for the analyses above."""
    text = "".join(path.read_text() for path in CHECKOUT.glob("workflow/rules/*.smk"))
    scripts = re.findall(rf"envs/{name}.yaml.*?scripts/(\w+.py)", text, flags=re.DOTALL)
    imports = {
        ast.unparse(node)
        for script in scripts
        for node in ast.parse((CHECKOUT / "scripts" / script).read_text()).body
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    assert imports
    subprocess.run([built[1][name] / "bin/python", "-I", "-c", "\n".join(imports)], check=True)


def test_pip_resolves_the_fermitools_environment_with_numpy_1(built, registry):
    first, *_, last = yaml.safe_load(ENVS["fermitools"].read_text())["dependencies"]
    assert first == yaml.safe_load(ENVS["data"].read_text())["dependencies"][0], "the same Python"
    command = [built[1]["data"] / "bin/python", "-m", "pip", "install", "--dry-run", "--quiet"]
    command += ["--ignore-installed", "--report", "-", *last["pip"]]
    report = json.loads(subprocess.check_output(command, env=os.environ | registry))
    versions = {item["metadata"]["name"]: item["metadata"]["version"] for item in report["install"]}
    assert versions["numpy"].startswith("1.")
    assert {"fermipy", "gammapy"} <= set(versions)
