"""The follow-up paper's model against its authors' own counts and solution."""

import json
from dataclasses import replace

import numpy as np
import pytest
import yaml
from astropy.table import Table
from helpers import CHECKOUT, DATA, made_up_fit, made_up_results, twinbeam_run

import twinbeam
from twinbeam.config.reader import check_config
from twinbeam.fit.statistic import deviance
from twinbeam.inference.paper.tables import published
from twinbeam.model.canonical import order_alike
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import FOUR_BEAM, LADDER
from twinbeam.model.parameters import BandParameters, exchange_beams
from twinbeam.report.tables.same_counts import same_counts_in_words, same_counts_sheet

THEIRS = json.loads((DATA / "reference/four_beam_vela.json").read_text())
VIEW, PAPER = THEIRS["theta_a_deg"], published("four_beam")


@pytest.fixture(scope="module")
def vela(public_data):
    return twinbeam.load_phaseograms(
        *(public_data / "vela_17yr" / b["file"] for b in THEIRS["bands"])
    )


def test_our_copy_of_their_values_is_exact():
    assert PAPER.theta_a_deg == VIEW
    for ours, band in zip(PAPER.bands, THEIRS["bands"], strict=True):
        second = band["parameters"]["second_pair"] | {"background": 0}
        assert ours == BandParameters.from_dict(band["parameters"] | {"second_pair": second})


def test_their_values_give_their_deviances_in_both_forms_of_our_model(vela):
    like = twinbeam.Likelihood(vela, pairs="four_beam")
    x = like.vector(twinbeam.BeamModel("plsec", VIEW, [band.to_dict() for band in PAPER.bands]))
    assert x.size == 53
    each = zip(vela._bands, PAPER.bands, like.expected(x), THEIRS["bands"], strict=True)
    for data, band, by_kernel, theirs in each:
        at_centres, averaged = (
            expected_counts(data.edges, band, VIEW, "plsec", n) for n in (1, 50)
        )
        assert deviance(data, at_centres) == pytest.approx(
            theirs["deviance_at_bin_centres"], abs=0.01
        )
        for counts in (averaged, by_kernel):
            wanted = theirs["deviance_averaged_over_bins"]
            assert deviance(data, counts) == pytest.approx(wanted, abs=0.5)


def test_shared_beams_are_named_as_the_authors_name_theirs():
    def renamed(band):
        first, second = band.pairs
        return BandParameters.of_pairs([exchange_beams(second, VIEW), exchange_beams(first, VIEW)])

    named = order_alike(list(map(renamed, PAPER.bands)), VIEW, "plsec", quiet=0.9)
    for ours, theirs in zip(named, PAPER.bands, strict=True):
        assert [p.flat() for p in ours.pairs] == [pytest.approx(p.flat()) for p in theirs.pairs]


def test_the_published_solution_from_a_server_of_our_own(public_data, server, tmp_path):
    served, address = server
    config = yaml.safe_load((CHECKOUT / "config/four_beam.yaml").read_text())
    for band in config["pulsars"]["vela"]["bands"]:
        name = band["file"]["url"].rpartition("/")[2]
        (served / name).write_bytes((public_data / "vela_17yr" / name).read_bytes())
        band["file"]["url"] = f"{address}/{name}"
    # A curve that cannot be had must not stop the run.
    config["pulsars"]["vela"]["polarisation"] = f"{address}/absent.txt"
    (tmp_path / "a.yaml").write_text(yaml.safe_dump(config))
    run = twinbeam_run(tmp_path, "a.yaml", "published", TWINBEAM_MIRROR="", TWINBEAM_OFFLINE="")
    assert run.returncode == 0, run.stdout
    assert "10585 / 2000" in run.stdout
    assert "no header" not in run.stdout
    assert "lack the polarisation angle" in run.stdout
    results = tmp_path / "results/a"
    fit = twinbeam.load_fit(results / "vela/published/fit_plsec.json")._fit
    assert ([band.parameters for band in fit.best.bands], fit.form) == (PAPER.bands, FOUR_BEAM)
    table = Table.read(results / "published/table_plsec.ecsv")
    assert table["paper"][table["quantity"] == "theta_a_deg"] == VIEW
    for name in ("index.html", "summary.txt", "table_plsec.tex", "table_match.tex"):
        assert "MIT licence" in " ".join((results / "published" / name).read_text().split())


def test_the_two_papers_do_not_share_an_analysis(tmp_path):
    pulsars = {"crab": None, "vela": {"published": "four_beam"}}
    with pytest.raises(twinbeam.InputError, match="an analysis of its own"):
        check_config({"pulsars": pulsars}, tmp_path / "a.yaml")


def test_only_unlike_forms_on_the_same_counts_are_compared():
    full = made_up_results(made_up_fit(deviance=1000))
    bare = replace(
        made_up_results(replace(made_up_fit(deviance=1100), form=LADDER["bare"])), title="bare"
    )
    other = replace(bare, bands=[data.shifted(0.3) for data in bare.bands])
    assert not same_counts_sheet([full, full, other]).rows
    first, second = same_counts_sheet([full, bare]).rows
    assert (first["pulsar"], first["parameters"], second["parameters"]) == ("bare", 28, 64)
    assert second["delta_bic"] == pytest.approx(36 * np.log(first["bins"]) - 100)
    assert (first["delta_aic"], second["delta_aic"]) == pytest.approx((100 - 72, 0))
    [words] = same_counts_in_words([full, bare])
    assert words.index('"bare') < words.index("deviance 1000")
