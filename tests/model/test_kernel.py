import errno
import json
import os
import re
import subprocess
import sys

import numba
import numpy as np
import pytest
from helpers import DATA, models, random_band, seeds
from hypothesis import given

from twinbeam.locks import taking_turns
from twinbeam.model.equations import expected_counts
from twinbeam.model.kernel import elementary, rates, slot
from twinbeam.model.kernel.compiler import cache_directory
from twinbeam.model.kernel.profile import evaluate
from twinbeam.model.kernel.workspace import workspaces
from twinbeam.model.parameters import BandParameters
from twinbeam.model.working import exchange_beams, from_working, to_working

EDGES = np.linspace(0, 1, 41)


def kernel_counts(x, model, edges=EDGES, cells=4096):
    work = workspaces(model, edges, cells)
    evaluate(np.asarray(x), work, False)
    return work[0].expected


def test_reference_vectors():
    for case in json.loads((DATA / "reference/model_vectors.json").read_text())["cases"]:
        band, wanted = BandParameters.from_dict(case["parameters"]), np.array(case["expected"])
        x = to_working(band, case["theta_a_deg"], case["model"])
        counts = kernel_counts(x, case["model"], np.linspace(0, 1, 201))
        assert np.max(np.abs(counts - wanted) / np.sqrt(wanted)) < 0.05, case["name"]


@given(seeds, models)
def test_agrees_with_the_numpy_form_on_any_bins(seed, model):
    band, view = random_band(seed, model)
    rng = np.random.default_rng(seed)
    widths = rng.uniform(0.2, 1, 25)
    edges = rng.uniform(-2, 2) + np.append(0, np.cumsum(widths)) / widths.sum()
    counts = kernel_counts(to_working(band, view, model), model, edges)
    assert counts == pytest.approx(expected_counts(edges, band, view, model, 1500), rel=2e-3)


@given(seeds, models)
def test_more_sub_beams_agree_too(seed, model):
    (band, view), count = random_band(seed, model), 5 + 2 * (seed % 3)
    work = workspaces(model, EDGES, 4096, sub_beams=count)
    evaluate(np.asarray(to_working(band, view, model)), work, False)
    wanted = expected_counts(EDGES, band, view, model, 400, sub_beams=count)
    assert work[0].expected == pytest.approx(wanted, rel=3e-3)


@given(seeds, models)
def test_jacobian_against_finite_differences(seed, model):
    band, view = random_band(seed, model)
    x, work = to_working(band, view, model), workspaces(model, EDGES, 256)
    evaluate(np.asarray(x), work, True)
    for column, step in enumerate(1e-7 * np.eye(slot.SIZE)[: slot.PAPERS_SIZE]):
        above, below = (kernel_counts(x + sign * step, model, cells=256) for sign in (1, -1))
        slope = work[0].jacobian[:, column]
        margin = 1e-4 * np.abs(slope).max() + 1e-6 * work[0].expected.max()
        assert (above - below) / 2e-7 == pytest.approx(slope, abs=margin), column


@given(seeds, models)
def test_working_parameters_round_trip(seed, model):
    band, view = random_band(seed, model)
    back = from_working(to_working(band, view, model), model).to_dict()
    for name, value in band.to_dict().items():
        assert back[name] == pytest.approx(value, rel=1e-7, abs=1e-9), name


@given(seeds, models)
def test_exchanging_the_beams(seed, model):
    x = to_working(*random_band(seed, model), model)
    assert kernel_counts(exchange_beams(x), model) == pytest.approx(kernel_counts(x, model))


def test_a_sub_beam_that_starts_on_a_bin_edge():
    x = to_working(*random_band(1, "plsec"), "plsec")
    for origin in 2 * np.pi * EDGES:
        x.origin, x.lag, x.spread = origin, 0, 0
        on_edge = kernel_counts(x, "plsec", cells=128)
        x.origin += 1e-9
        assert on_edge == pytest.approx(kernel_counts(x, "plsec", cells=128), rel=1e-6)


@numba.njit
def _elementary(x, positive, cosine):
    return elementary.exp(x), elementary.log(positive), elementary.arccos(cosine)


def test_elementary_functions():
    rng = np.random.default_rng(0)
    cosines = [-1, -0.5, 0, 0.5, 1 - 1e-12, 1, *rng.uniform(-1, 1, 2000)]
    for cosine in cosines:
        x = rng.uniform(-300, 300) * rng.choice([1, 1e-3])
        wanted = (np.exp(x), x, np.arccos(cosine))
        assert _elementary(x, np.exp(x), float(cosine)) == pytest.approx(wanted, 1e-13, 1e-15)


def test_jobs_that_start_together_compile_once(tmp_path):
    script = """
import numpy as np
from twinbeam.fit.kernel.statistic import deviance, make_bins
value = deviance(np.full(3, 2.0), make_bins(np.arange(3.0), np.ones(3)))
print(len(deviance.stats.cache_misses), value)
"""
    environment = {**os.environ, "TWINBEAM_CACHE": str(tmp_path)}
    jobs = [
        subprocess.Popen([sys.executable, "-c", script], env=environment, stdout=subprocess.PIPE)
        for _ in range(3)
    ]
    compiled, sums = zip(*(job.communicate()[0].split() for job in jobs), strict=True)
    assert sorted(compiled) == [b"0", b"0", b"1"]
    assert len(set(sums)) == 1


def test_without_a_writable_cache_jobs_share_the_runs_folder(tmp_path, monkeypatch):
    (tmp_path / ".snakemake").mkdir()
    (tmp_path / "a file").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TWINBEAM_CACHE", str(tmp_path / "a file/cache"))
    assert cache_directory.__wrapped__().is_relative_to(tmp_path / ".snakemake")


@pytest.mark.parametrize("code", [errno.EACCES, errno.ENOLCK, errno.ENOSYS])
def test_a_lock_that_cannot_be_had_stops_nothing(tmp_path, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock" if code != errno.EACCES else "twinbeam.locks.os.open", refuse)
    with pytest.raises(OSError, match="own"), taking_turns(tmp_path / "a.lock"):
        raise OSError("the block runs, and its own errors pass")


def test_users_who_share_a_cache_keep_their_own_files(tmp_path, monkeypatch):
    monkeypatch.setenv("TWINBEAM_CACHE", str(tmp_path))
    first = cache_directory.__wrapped__()
    monkeypatch.setattr("os.getuid", lambda: 54321)
    second = cache_directory.__wrapped__()
    assert first != second
    assert first.parent == second.parent


def test_the_loops_over_the_nodes_use_vector_instructions():
    """Without them a fit takes twice as long, and nothing else shows it."""
    [work], x = workspaces("mlp", EDGES, 64), np.full(slot.SIZE, 0.5)
    for stage in (rates.shape_beams, rates.light_beams):
        numba.njit(lambda x, work: stage(x, work))(x, work)  # noqa: B023
        assert re.search(r"llvm\.floor\.v\d+f64", stage.inspect_llvm(stage.signatures[0]))
