import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from astropy.table import Table
from helpers import AWKWARD, made_up_fit, made_up_results, report_on, results_of
from hypothesis import given
from hypothesis import strategies as st

from twinbeam.inference.comparison.bootstrap import Bootstrap
from twinbeam.inference.constraints.record import ConstrainedFit, Constraint
from twinbeam.inference.intervals.quantities import NAMES
from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.intervals.rounding import in_words, outwards, span
from twinbeam.inference.systematics.variants import Repeat
from twinbeam.report.tables import latex
from twinbeam.report.tables.macros import macros
from twinbeam.report.tables.parameters import parameters_sheet
from twinbeam.report.tables.sheet import BAND, Listing, Sheet, number, of_fit, only_with
from twinbeam.report.tables.systematics import systematics_sheet


def repeat_of(pulsar, shift=0.0):
    bands = [dict.fromkeys(NAMES, 0.0) | {"rho": shift * k} for k in range(len(pulsar.bands))]
    moves = {"deviance": 99.0, "theta_a_deg": 1.0, "bands": bands}
    return pulsar.name, Repeat("third_aperture", "plsec", 100, None, moves, True)


def every_sheet(pulsar):
    """With a bootstrap, and with a constraint that was met and one that was not."""
    fit = pulsar.fits["plsec"]
    limits = Constraint(AWKWARD, (10, 20), [{"rho": (1, 1)}] * len(pulsar.bands))
    found = [ConstrainedFit(limits, "plsec", b, fit.best.deviance, True) for b in (fit.best, None)]
    bootstrap = Bootstrap(1.0, {"plsec": [0.0], "mlp": [0.0]}, 1, "quick")
    pulsar = replace(
        pulsar, constrained=found, comparison=replace(pulsar.comparison, bootstrap=bootstrap)
    )
    sheets = report_on(pulsar).sheets()
    del sheets["mlp"], sheets["definitions"]
    sheets["systematics"] = systematics_sheet([pulsar], [repeat_of(pulsar)])
    return {name: sheet for name, sheet in sheets.items() if sheet.rows}


def every_table(pulsar):
    return {name: sheet.tex() for name, sheet in every_sheet(pulsar).items()}


def parameter_tables(pulsars, model):
    return parameters_sheet(pulsars, model).tex()


@pytest.mark.parametrize(
    ("value", "shown"),
    [(-1e-9, r"$-1.0{\times}10^{-9}$"), (0.0123, "$0.012$"), (-305.91, "$-306$"), (0, "$0.000$")],
)
def test_coefficients_of_any_size(value, shown):
    assert latex.significant(value) == shown


@pytest.mark.parametrize(
    ("pieces", "words"),
    [
        ([(41.37, 84.2)], "41 to 85"),
        ([(69.46, 69.53)], "69.46 to 69.53"),
        ([(10.2, 20.1), (20.9, 30), (60, 70.1)], "10 to 30, 60 to 71"),
        ([(0, 33.3)], "< 34"),
        ([(20, 30), (50.5, 90)], "20 to 30, > 50"),
        ([(2, 90)], "unconstrained"),
        ([(10, 30), (45.2, 45.2), (80, 85)], "10 to 46, 80 to 85"),
        ([(0, 0), (20, 30)], "< 30"),
        ([(0, 0)], "not determined"),
    ],
)
def test_intervals_in_words(pieces, words):
    assert in_words(Interval(pieces[0][0], {90: pieces}, (0, 90))) == words


@given(st.floats(-1e3, 1e3), st.floats(0, 50), st.integers(0, 4))
def test_rounding_never_narrows_an_interval(low, width, places):
    [(first, last)] = outwards([(low, low + width)], places)
    assert first - 1e-6 <= low <= low + width <= last + 1e-6
    assert last - first <= width + 2.001 * 10**-places


def test_a_tie_rounds_alike_whatever_the_type():
    assert latex.number(0.885, 2) == latex.number(np.float64(0.885), 2) == "$0.88$"


def test_errors_go_the_short_way_round_a_circle():
    pieces = {90: [(0, 20), (350, 360)]}
    assert span(Interval(5, pieces, (0, 360), circular=True)) == (-10, 20)
    assert span(Interval(355, pieces, (0, 360), circular=True)) == (350, 380)


def test_the_tables_and_macros_carry_the_interval():
    results = made_up_results(made_up_fit(view=70, slope=1))
    assert "$70^{+14}_{-14}$" in parameter_tables([results], "plsec")
    assert r"{crab.plsec.theta-a-deg.90}{$56$ to $84$}" in macros([results])
    assert "56 to 84" in report_on(results).summary()
    flat = made_up_results(made_up_fit(view=70, slope=0.01))
    assert "$(70)$" in parameter_tables([flat], "plsec")


def test_sigma_rad_follows_the_papers_footnotes():
    def cell(**changes):
        table = parameter_tables([made_up_results(made_up_fit(**changes))], "plsec")
        return next(row for row in table.splitlines() if "rad}$ &" in row).split(" & ")[2]

    assert cell(rho=0.5, gamma=1.25) == "$0.10$"
    assert cell(rho=0.9, gamma=1.25) == r"$-0.30$$^{\dag}$"
    assert cell(rho=1.1) == r"---$^{\ddag}$"


def test_no_geometry_is_shown_without_a_pulse():
    pulsed = made_up_results(made_up_fit(view=47, slope=1))
    flat = made_up_results(replace(pulsed.fits["plsec"], pulsation_p_value=0.5))
    assert "$47^" in parameter_tables([pulsed], "plsec")
    assert "$47^" not in parameter_tables([flat], "plsec")
    assert "no significant pulsation" in report_on(flat).summary()


def test_every_table_says_that_data_are_simulated_and_that_a_model_does_not_fit(assessed):
    fits = made_up_fit(), made_up_fit("mlp")
    assert not any("does not fit" in text for text in every_table(made_up_results(*fits)).values())
    poor = made_up_results(*(replace(fit, rejected=True) for fit in fits))
    poor.estimates["plsec"].intervals.bands[0].families.extend(
        assessed["plsec"].intervals.bands[0].families
    )
    tables = every_table(poor)
    assert len(tables) == 9
    for text in (*tables.values(), report_on(poor).summary(), macros([poor])):
        assert "Crab (simulated)" in text
        assert "does not fit" in text
        assert "unreliable" in text


def test_every_caption_names_the_free_fit(assessed):
    results = made_up_results(made_up_fit(), made_up_fit("mlp"))
    results.estimates["plsec"].intervals.bands[0].families.extend(
        assessed["plsec"].intervals.bands[0].families
    )
    sheets = every_sheet(results)
    assert len(sheets) == 9
    for sheet in sheets.values():
        assert "the free fit" in sheet.data().meta["caption"]
        captions = [line for line in sheet.tex().splitlines() if line.startswith(r"\caption")]
        assert {"the free fit" in caption for caption in captions} == {True}


def test_a_table_of_best_angles_says_that_they_are_not_measurements(assessed):
    results = made_up_results(made_up_fit(), made_up_fit("mlp"))
    results.estimates["plsec"].intervals.bands[0].families.extend(
        assessed["plsec"].intervals.bands[0].families
    )
    sheets = every_sheet(results)
    for name in ("plsec", "published", "constraints", "families"):
        assert re.search("not (a )?measurement", sheets[name].data().meta["caption"])
        assert name == "plsec" or "measurement" in sheets[name].tex()


def test_another_solution_is_not_called_the_free_fit():
    results = made_up_results(replace(made_up_fit(), solution="published", origin="held"))
    sheet = parameters_sheet([results], "plsec")
    for text in (sheet.caption, sheet.tex()):
        assert "the published solution" in text
        assert "free fit" not in text


def test_one_description_gives_both_files(tmp_path):
    start = of_fit(results := made_up_results(made_up_fit()), results.best)
    rows = [start | {"band": f"b_{k}", "x": k / 3 if k else None, "_own": k} for k in range(49)]
    columns = [BAND, number("x", "$x$", 1), *only_with("x", number("_own", "$k$", 0))]
    Sheet("50%", rows, Listing("a", columns)).write(tmp_path / "a.ecsv", tmp_path / "a.tex")
    table, text = Table.read(tmp_path / "a.ecsv"), (tmp_path / "a.tex").read_text()
    assert table.colnames == ["pulsar", "simulated", "model", "poor_fit", "band", "x"]
    assert table["x"].tolist()[:2] == [None, 1 / 3]
    assert r"Crab (simulated) & PLSEC & b\_0 & --- &  \\" in text
    assert "\n" r" &  & b\_1 & $0.3$ & $1$ \\" in text
    assert r"Crab (simulated) & PLSEC & b\_48 & $16.0$" in text
    assert text.count(r"\caption{50\%}") == 2


def test_a_shift_beyond_the_interval_is_marked():
    results = made_up_results(made_up_fit())
    sheet = systematics_sheet([results], [repeat_of(results, -0.006)])
    assert list(sheet.data()["outside_90"]) == ["", "", "rho"]
    assert r"$1$ & $-0.01$$^{*}$ & $0.00$ &" in sheet.tex()


def test_tables_compile_whatever_the_names(assessed, two_bands, tmp_path, pdflatex):
    results = results_of(two_bands, assessed, AWKWARD)
    body = [parameter_tables([results] * 4, "mlp"), *every_table(results).values()]
    assert body[0].count(r"\begin{table*}") == 2
    document = [r"\documentclass{article}\begin{document}", *body, r"\end{document}"]
    (tmp_path / "tables.tex").write_text("\n".join(document))
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout[-2000:]
