"""Other machines, by resolving alone, and the oldest versions that pyproject.toml allows."""

import os
import subprocess
import sys

import pytest
import yaml
from helpers import CHECKOUT

UV = [sys.executable, "-m", "uv", "--quiet"]
PURE_PYTHON = ["connection-pool", "fermipy"]
"""They come as source, which needs no compiler."""
MACHINES = {
    "x86_64-manylinux_2_28": ("", []),
    "aarch64-manylinux_2_28": ("", ["gammapy", "regions"]),
    "x86_64-apple-darwin": ("13.0", []),
    "aarch64-apple-darwin": ("14.0", []),
}
"""The oldest macOS, and those of fermipy's packages that have no wheels."""


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13"])
@pytest.mark.parametrize("machine", MACHINES)
def test_the_lock_resolves_to_wheels(registry, machine, python):
    macos, compiled = MACHINES[machine]
    command = [*UV, "pip", "compile", CHECKOUT / "requirements.lock", "--only-binary", ":all:"]
    command += ["--python-platform", machine, "--python-version", python]
    command += [f"--no-binary={name}" for name in PURE_PYTHON + compiled]
    environment = os.environ | registry | {"MACOSX_DEPLOYMENT_TARGET": macos}
    run = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    assert "numba==" in run.stdout


def test_an_analysis_runs_with_the_lowest_versions(registry, public_data, tmp_path):
    subprocess.run([*UV, "venv", "--python", sys.executable, tmp_path / "venv"], check=True)
    install = [*UV, "pip", "install", "--python", tmp_path / "venv/bin/python", CHECKOUT]
    subprocess.run([*install, "--resolution=lowest-direct"], env=os.environ | registry, check=True)
    photons = {"file": "mirror:crab_ft1.fits.gz", "ephemeris": "mirror:crab_all.gro", "radius": 3}
    config = {"pulsars": {"crab": {"photons": photons}}, "models": ["plsec"], "pdf": False}
    config |= {"fit": {"effort": "quick", "complexity": "bare"}, "offline": True}
    config |= {"solutions": ["free"]}  # Compiling the physical one would take minutes more.
    (tmp_path / "old.yaml").write_text(yaml.safe_dump(config | {"mirror": str(public_data)}))
    bare = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    command = [tmp_path / "venv/bin/twinbeam", "run", "old.yaml"]
    run = subprocess.run(command, cwd=tmp_path, env=bare, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-3000:]
    assert "does not know this version of Snakemake" not in run.stderr
    assert "Two peaks" in run.stdout + run.stderr
