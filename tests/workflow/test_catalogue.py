from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from astropy.table import Table
from helpers import made_up_fit, made_up_posterior, made_up_results, twinbeam_run
from hypothesis import given
from hypothesis import strategies as st

from twinbeam.commands.terminal.ending import Ending
from twinbeam.config.reader import check_config
from twinbeam.data.catalogue.properties import Properties
from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.population import Entry, as_line, medians
from twinbeam.inference.posterior.draws import SEEN
from twinbeam.model.form import LADDER
from twinbeam.report.figures.population import population_figure
from twinbeam.report.labels import model_label
from twinbeam.report.pages.catalogue import catalogue_page, catalogue_summary
from twinbeam.report.tables.catalogue import catalogue_table


def test_every_pulsar_has_a_row_and_a_crash_is_not_faint(surveyed):
    folder, run = surveyed
    assert run.returncode == 1
    assert "4 pulsars: 1 fitted, 1 too faint, 2 failed." in run.stdout
    table = Table.read(folder / "results/few/catalogue.ecsv", encoding="utf-8")
    bad, good, faint, crash = table
    assert list(table["status"]) == ["failed", "fitted", "too_faint", "failed"]
    assert "bad.csv: has no header" in bad["note"]
    assert "crashed with TypeError" in crash["note"]
    assert (faint["class"], faint["theta_a_deg"]) == ("young", np.ma.masked)
    assert good["theta_a_deg_low"] <= good["theta_a_deg"] <= good["theta_a_deg_high"]
    assert not good["theta_a_deg_constrained"]
    assert good["peaks"] > faint["peaks"] == 0
    assert 0 < good["radio_lag_error"] < good["radio_lag"] < 1
    assert all(column.description for column in table.itercols())
    assert (table["period"].unit, table["edot"].unit) == ("s", "erg/s")


def test_a_second_run_takes_up_only_what_is_missing(surveyed):
    plan = twinbeam_run(surveyed[0], "few.yaml", "--dry-run").stdout
    assert plan.count("rule survey_pulsar") == 2
    assert "pulsar=J0" not in plan


def test_the_scheduler_sleeps_until_a_job_ends(surveyed):
    printed = surveyed[1].stdout
    ended = printed.count("Finished jobid") + printed.count("Error in rule")
    assert 0 < printed.count("Resources before job selection") <= ended + 1


@given(st.floats(0, 360), st.floats(0, 360), st.floats(0.01, 359.99))
def test_an_axis_as_a_line(first, second, azimuth):
    pieces = [tuple(sorted((first, second)))]
    whole = Interval(first, {68: pieces, 90: pieces}, (0, 360), circular=True)
    either = whole.contains(azimuth, 90) or whole.contains(azimuth + 180, 90)
    assert as_line(whole).contains(azimuth, 90) == either or azimuth == 180


def entry(status="fitted", **changes):
    found = made_up_results(made_up_fit(**changes)).best
    return Entry("a", "a", Properties(kind="young"), status, found=found)


@pytest.mark.filterwarnings("ignore:Data has no positive")
def test_the_population_counts_only_constrained_values_of_models_that_fit():
    figure = population_figure([entry(), entry(slope=0.1), entry("poor_fit")])
    titles = [axes.get_title() for axes in figure.axes]
    assert titles[2] == "Constrained in 1: 1 young, 0 millisecond"
    assert titles[0].startswith("Constrained in 2:")
    assert [name.get_text() for name in figure.axes[0].get_xticklabels()] == ["a", "a"]
    assert figure.get_suptitle() == "Simulated data"


@pytest.mark.filterwarnings("ignore:Data has no positive")
def test_a_narrow_azimuth_is_no_measurement_and_counts_as_one_interval_of_all():
    narrow, wide = entry(), entry()
    for own, piece in ((narrow, (200, 220)), (wide, (0, 120))):
        azimuth = Interval(piece[0], {68: [piece], 90: [piece]}, (0, 360), circular=True)
        own.found.intervals.bands[0].parameters["theta_q_deg"] = azimuth
    entries = [narrow, wide, entry("poor_fit")]
    assert not catalogue_table(entries)["theta_q_line_deg_constrained"].any()
    assert "is narrow. 1 of the 2 fitted allow 90 to 115" in catalogue_summary(entries)
    [shares] = population_figure(entries).axes[1].lines
    assert list(np.interp([10, 30, 100, 150], *shares.get_data())) == [0.5, 1, 0.5, 0]


def sampled(name, **posterior):
    found = made_up_posterior(made_up_fit(), **posterior)
    shared = found.intervals.bands[0].parameters
    shared |= dict.fromkeys(
        ("theta_q_deg", "theta_c_deg", "speed", "sigma_ver", *SEEN), shared["rho"]
    )
    return Entry(name, name, Properties(kind="young"), "fitted", physical=found)


def test_the_populations_medians_leave_out_unreliable_posteriors():
    entries = [sampled("a"), sampled("b", converged=False), sampled("c", error=0.9, poor=True)]
    assert list(medians(entries, "rho", "young")) == ["a"]
    assert list(catalogue_table(entries)["physical_reliable"]) == [True, False, False]
    assert "1 of 3 are reliable" in catalogue_summary(entries)


def test_the_summary_places_the_sites_with_their_systematic_error():
    entries = [sampled(str(number)) for number in range(10)]
    for entry, total in zip(entries, [(0.5, 1.2)] * 7 + [(1.1, 1.4)] * 3, strict=True):
        shared = entry.physical.intervals.bands[0].parameters
        shared["rho"] = replace(shared["rho"], interval_90_total=[total])
    summary = catalogue_summary(entries)
    assert "A typical site lies 0.50 to 1.20 light-cylinder radii" in summary
    assert "includes the light cylinder for 7 of 10 sites" in summary


def test_a_catalogue_without_free_fits_reports_none_and_names_its_page(tmp_path, monkeypatch):
    page = catalogue_page(Path("x"), entries := [sampled("a")], catalogue_table(entries))
    assert "Physical: d sin θB" in page
    assert "population.png" not in page
    assert "Free fit" not in page

    monkeypatch.chdir(tmp_path)
    given = {"catalogue": True, "pulsars": ["J0023+0923"], "solutions": ["physical"]}
    config = check_config(given, tmp_path / "x.yaml")
    config.results.folder.mkdir(parents=True)
    config.results.index.touch()
    [where] = Ending(config.results, config.solutions_with_pages, [], 0).where()
    assert where.endswith("open results/x/index.html")


def test_a_rung_of_the_ladder_goes_by_its_name():
    reduced = replace(made_up_fit(), form=LADDER["bare"])
    assert model_label(reduced) == "PLSEC beams (the bare model)"
