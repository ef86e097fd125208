"""Tables as other people publish them."""

import shutil

import numpy as np
import pytest
from helpers import DATA, write_csv

import twinbeam
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.fit.kernel.statistic import COUNTS, PRECISION
from twinbeam.fit.merging import joined
from twinbeam.inference.posterior.bins import merged
from twinbeam.model.priors import Priors

TABLES = DATA / "cases/tables"


def renamed(tmp_path, name):
    path = tmp_path / "a.csv"
    path.write_text((TABLES / "exptime.csv").read_text().replace("exptime", name))
    return path


def test_columns_that_were_assumed_are_named():
    with pytest.warns(UserWarning, match="taken as phase and counts"):
        counts = twinbeam.load_phaseograms(TABLES / "no_header.dat").to_table()["counts"]
    assert (counts.size, counts.sum()) == (32, 8000)
    for name in ("no_header.same.dat", "profile_column.csv"):
        data = read_phaseogram(TABLES / name)
        assert (data.counts.tolist(), data.variance, data.meta) == (counts.tolist(), None, {})


@pytest.mark.parametrize("name", ["exptime", "t_exp", "Acceptance"])
def test_an_exposure_under_another_name_is_used(tmp_path, name):
    assert h_statistic(read_phaseogram(renamed(tmp_path, name))) < 15


def test_no_column_goes_unused_without_a_word(tmp_path):
    with pytest.raises(twinbeam.InputError, match="'deadtime' but none named exposure"):
        read_phaseogram(renamed(tmp_path, "deadtime"))
    with pytest.warns(UserWarning, match="a.csv: these columns are not used: efficiency"):
        twinbeam.load_phaseograms(renamed(tmp_path, "efficiency"))


def test_bins_that_were_cut_out_are_named(tmp_path):
    with pytest.warns(UserWarning, match="phases 0.80 to 0.12 are empty"):
        twinbeam.load_phaseograms(write_csv(tmp_path / "a.csv", [0] * 3 + [180] * 17 + [0] * 5))


def test_a_copy_of_a_file_is_refused(tmp_path):
    copy = shutil.copy(TABLES / "exptime.csv", tmp_path / "copy.csv")
    with pytest.raises(twinbeam.InputError, match="count it twice"):
        twinbeam.load_phaseograms(TABLES / "exptime.csv", copy)


def test_merged_bins_keep_the_information_of_their_photons():
    data = read_phaseogram(TABLES / "uneven_exposure.csv")
    counts, scale = joined(data, np.arange(0, 200, 4), 1)
    assert counts / scale == pytest.approx(data.observed.counts.reshape(-1, 4).sum(axis=1))
    [band] = merged([data], Priors())
    assert band.bins[COUNTS] @ band.bins[PRECISION] == pytest.approx(data.observed.counts.sum())
