"""Results follow the content of their inputs, whatever the dates say."""

import os
import shutil

import numpy as np
import pytest
import yaml
from eventlists import event_list, pulsed
from helpers import twinbeam_run, write_csv

from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.jobs import staleness


def replace_by_older(path, write):
    """As `mv`, `cp -p` and `rsync -a` do."""
    write(other := path.with_name(f"other{path.suffix}"))
    os.utime(other, (1e9, 1e9))
    other.replace(path)


def test_a_replaced_table_is_used_and_what_it_outdates_is_set_aside(tmp_path):
    counts = 100 + np.round(300 * np.exp(-((np.arange(30) - 9) ** 2) / 8))
    write_csv(tmp_path / "a.csv", counts)
    (tmp_path / "mine.yaml").write_text("pulsars: {p: {phaseograms: a.csv}}")
    band, pulses = (f"results/mine/p/{name}" for name in ("phaseogram_a.ecsv", "pulses.json"))
    assert twinbeam_run(tmp_path, "mine.yaml", pulses).returncode == 0
    before = (tmp_path / pulses).read_text()

    replace_by_older(tmp_path / "a.csv", lambda path: write_csv(path, counts[::-1]))
    run = twinbeam_run(tmp_path, "mine.yaml", band)
    assert read_phaseogram(tmp_path / band).counts.tolist() == counts[::-1].tolist()
    assert "3 other results no longer follow from their inputs" in run.stdout
    assert [path.name for path in (tmp_path / "results/mine/p").iterdir()] == ["phaseogram_a.ecsv"]
    assert (tmp_path / "outdated/mine/p/pulses.json").read_text() == before


def test_replaced_photons_are_used_also_after_a_run_of_the_selection_alone(tmp_path):
    event_list(tmp_path / "a.fits")
    pulsar = {"photons": {"file": "a.fits"}, "bands": [{"name": "a", "emin": 0.1, "bins": 25}]}
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump({"pulsars": {"p": pulsar}}))
    band = "results/mine/p/phaseogram_a.ecsv"
    assert twinbeam_run(tmp_path, "mine.yaml", band).returncode == 0
    before = read_phaseogram(tmp_path / band).counts

    replace_by_older(
        tmp_path / "a.fits", lambda path: event_list(path, PULSE_PHASE=pulsed(1000, 1))
    )
    for target in ("results/mine/p/selection.json", band):
        assert twinbeam_run(tmp_path, "mine.yaml", target).returncode == 0
    assert read_phaseogram(tmp_path / band).counts.tolist() != before.tolist()
    assert "up to date" in twinbeam_run(tmp_path, "mine.yaml", band).stdout


def test_a_newer_ephemeris_saved_over_the_kept_copy_is_used(tmp_path, public_data):
    photons = {"file": "mirror:crab_ft1.fits.gz", "ephemeris": "mirror:crab_all.gro", "radius": 3}
    pulsar = {"photons": photons, "bands": [{"name": "a", "emin": 0.1, "bins": 25}]}
    config = {"mirror": str(public_data), "offline": True, "pulsars": {"p": pulsar}}
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(config))
    band = "results/mine/p/phaseogram_a.ecsv"
    assert twinbeam_run(tmp_path, "mine.yaml", band).returncode == 0

    [kept] = tmp_path.glob("results/mine/p/ephemeris_*/crab_all.gro")
    replace_by_older(kept, lambda path: path.write_text(kept.read_text() + "# Newer\n"))
    assert twinbeam_run(tmp_path, "mine.yaml", band).returncode == 0
    assert staleness.sha256_of(kept) in (tmp_path / "results/mine/p/folding.json").read_text()


def test_a_large_input_is_read_again_only_after_a_change(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(staleness, "_SETTLED_SECONDS", -1)
    (path := tmp_path / "a.fits").write_text("one")
    first = staleness.checksum(path)
    with monkeypatch.context() as patch:
        patch.setattr(staleness, "sha256_of", lambda _: pytest.fail("it was read again"))
        assert staleness.checksum(path) == first

    def same_size_and_date(other):
        other.write_text("two")
        shutil.copystat(path, other)

    replace_by_older(path, same_size_and_date)
    assert (second := staleness.checksum(path)) != first
    path.unlink()
    assert staleness.checksum(path) == second, "a file deleted to save space outdates nothing"
