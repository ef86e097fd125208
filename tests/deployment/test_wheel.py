import os
import subprocess
import sys

from helpers import CHECKOUT


def test_the_example_runs_from_a_wheel_in_an_empty_folder(registry, tmp_path):
    venv, empty = tmp_path / "my venv", tmp_path / "é +1"
    empty.mkdir()
    python = sys.executable
    subprocess.run(
        [python, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=CHECKOUT,
        check=True,
    )
    subprocess.run([python, "-m", "venv", "--without-pip", venv], check=True)
    install = [python, "-m", "uv", "pip", "install", "--quiet", "--python", venv / "bin/python"]
    install += ["--constraint", CHECKOUT / "requirements.lock", *tmp_path.glob("*.whl")]
    subprocess.run(install, env=os.environ | registry, check=True)
    bare = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    command = [venv / "bin/twinbeam", "run", "example"]
    run = subprocess.run(command, cwd=empty, env=bare, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr[-3000:]
    assert len((run.stdout + run.stderr).splitlines()) < 60
    assert str(CHECKOUT) not in next(empty.glob(".snakemake/log/*")).read_text()
    assert (empty / "results/example/index.html").is_file()
    assert next(
        venv.glob("lib/*/site-packages/twinbeam/pipeline/envs/fit.post-deploy.sh")
    ).is_file()
