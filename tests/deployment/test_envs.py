"""Every rule, run by Snakemake in a bare venv that has only its environment's packages."""

import os
import re
import sys
from pathlib import Path

import yaml
from helpers import CHECKOUT, closed_address, twinbeam_run

STAND_IN = Path(__file__).parent / "conda/bin"


def test_each_rule_runs_in_its_own_environment(shared, registry, tmp_path):
    photons = {"file": "mirror:crab_ft1.fits.gz", "ephemeris": "mirror:crab_all.gro", "radius": 3}
    crab = {"photons": photons, "published": "crab", "fit": {"complexity": "paper"}}
    crab["constraints"] = {"nebula": {"theta_a_deg": [61, 63]}}
    common = {"fit": {"effort": "quick"}, "kernel_urls": [closed_address()]}
    common["clock_url"] = closed_address()
    full = {"pulsars": {"crab": crab}, "bootstrap": {"replicas": 1}}
    full["extensions"] = {"forms": ["moving_axis"], "replicas": 3}
    few = {"catalogue": True, "pulsars": ["J0023+0923"], "models": ["mlp"]}
    for name, config in {"full": full, "few": few}.items():
        (tmp_path / f"{name}.yaml").write_text(yaml.safe_dump(common | config))
    path = os.pathsep.join(map(str, [STAND_IN, Path(sys.executable).parent, os.environ["PATH"]]))
    settings = {"PATH": path, "TWINBEAM_MIRROR": str(shared / "data")}
    targets = ["all", "fermipy", "spectra", "bootstrap", "extensions", "systematics"]

    printed = ""
    for run in (["full.yaml", *targets, "--keep-going"], ["few.yaml"]):
        run += ["--sdm", "conda"]
        built = twinbeam_run(tmp_path, *run, "--conda-create-envs-only", **settings, **registry)
        assert built.returncode == 0, built.stdout[-3000:]
        printed += twinbeam_run(tmp_path, *run, **settings).stdout
    assert set(re.findall(r"Error in rule (\w+)", printed)) == {"fit_spectra"}, printed[-6000:]
    assert "needs the Fermitools" in printed
    rules = {script.stem for script in CHECKOUT.glob("scripts/*.py")} - {"fit_spectra"}
    assert rules <= set(re.findall(r"Finished jobid: \d+ \(Rule: (\w+)", printed))
    assert len(set(re.findall(r"Activating conda environment: (.*)", printed))) == 7
