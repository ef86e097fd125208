"""The HTML pages of a finished run, opened from disk in Chromium."""

import json
import os
import re
import shutil
from contextlib import contextmanager
from dataclasses import replace
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from helpers import ODD, ODD_TITLE, made_up_fit, made_up_results
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from twinbeam.fit.fit_file import read_fit
from twinbeam.model import equations
from twinbeam.model.form import Form
from twinbeam.report.labels import in_ascii
from twinbeam.report.pages.explorer import explorer_page


@pytest.fixture(scope="module")
def browser(chromium, tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location, driver = chromium
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync"]
    flags += ["disable-background-networking", "disable-component-update", "window-size=1400,900"]
    flags += [f"user-data-dir={tmp_path_factory.mktemp('chromium')}"]
    flags += ["host-resolver-rules=MAP * ~NOTFOUND", *["no-sandbox"] * (os.geteuid() == 0)]
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture
def page(browser, finished):
    browser.get((finished[0] / "results/mine/index.html").as_uri())
    yield browser
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def test_the_pages_show_everything_and_link_only_to_their_own_files(page, finished):
    text = page.find_element("tag name", "body").get_attribute("textContent")
    assert ODD_TITLE in text
    assert not page.find_elements("tag name", "blink")
    for part in (
        "sim (simulated)",
        "The viewing angle ΘA is",
        "numba ",
        "counts.csv",
        "effort: quick",
    ):
        assert part in text
    targets = []
    for folder in (".", "published", "physical"):
        page.get((finished[0] / "results/mine" / folder / "index.html").as_uri())
        assert not page.find_elements("tag name", "blink")
        targets += page.execute_script(
            "return [...document.querySelectorAll('[href], [src]')].map((e) => e.href || e.src)"
        )
    files = {urlsplit(target) for target in targets if target != "data:,"}
    assert {target.scheme for target in files} == {"file"}
    assert all(os.path.isfile(unquote(target.path)) for target in files)
    figures = {unquote(target.path) for target in files if target.path.endswith(".png")}
    empty = {str(finished[0] / "results/mine/physical/outside_angles.png")}
    assert figures == set(map(str, finished[0].glob("results/mine/**/*.png"))) - empty
    captions = page.find_elements("tag name", "figcaption")
    assert all(len(caption.get_attribute("textContent")) > 50 for caption in captions)


def test_the_front_page_opens_with_the_findings_and_folds_the_rest(page, finished):
    shown = page.find_element("tag name", "body").text
    assert shown.count("super-exponential") == shown.count("log-parabola") == 1
    assert "not found twice" not in page.page_source
    assert not any(table.is_displayed() for table in page.find_elements("tag name", "table"))
    first = page.find_element("class name", "findings").rect
    assert first["y"] + first["height"] < 700
    text = (finished[0] / "results/mine/findings.txt").read_text(encoding="utf-8")
    answers = [answer.text for answer in page.find_elements("tag name", "dd")]
    assert len(answers) >= 8
    assert all(in_ascii(answer) in text for answer in answers)


def follow(page, link):
    """To the part of this page that it shows."""
    name = urlsplit(link.get_attribute("href")).fragment
    page.execute_script("arguments[0].click()", link)
    part = page.find_element("id", name)
    WebDriverWait(page, 5).until(lambda _: part.is_displayed())
    return part


@pytest.mark.parametrize(
    ("question", "figure"),
    [
        ("measure", "/pulses.png"),
        ("plausible", "/physical/corner_"),
        ("reproduce", "/published/profile_"),
        ("only one", "/viewing_angle.png"),
        ("shape is better", "/profile_mlp.png"),
    ],
)
def test_each_answer_leads_to_its_own_figures_and_their_pdfs(page, question, figure):
    part = follow(page, page.find_element("xpath", f"//dt[contains(., '{question}')]/a"))
    shown = [image.get_attribute("src") for image in part.find_elements("tag name", "img")]
    assert len(shown) <= 4
    assert any(figure in path for path in shown)
    pdfs = [link.get_attribute("href") for link in part.find_elements("link text", "PDF")]
    assert pdfs == [path.replace(".png", ".pdf") for path in shown]


PAGES = ["index", "published/index", "physical/index", "sim/explorer"]


def menu_of(page):
    links = page.find_elements("css selector", "body > nav:first-child a")
    return {link.get_attribute("href") for link in links if link.is_displayed()}


@pytest.mark.parametrize("name", PAGES)
def test_every_page_links_to_the_others_from_its_top(page, finished, name):
    address = {own: (finished[0] / f"results/mine/{own}.html").as_uri() for own in PAGES}
    page.get(address.pop(name))
    assert set(address.values()) <= menu_of(page)


def test_a_page_that_was_made_alone_has_no_link_to_the_missing_ones(page, finished, tmp_path):
    results = finished[0] / "results/mine"
    for folder in ("published", "physical"):
        shutil.copytree(results / folder, tmp_path / folder)
    page.get((tmp_path / "published/index.html").as_uri())
    assert menu_of(page) == {(tmp_path / "physical/index.html").as_uri()}
    assert all("ERR_FILE_NOT_FOUND" in entry["message"] for entry in page.get_log("browser"))


@pytest.mark.parametrize("name", PAGES[:3])
def test_caveats_are_explained_inside_the_report(page, finished, name):
    page.get((finished[0] / f"results/mine/{name}.html").as_uri())
    assert "docs/" not in page.page_source
    links = page.find_elements("css selector", "a[href^='#about-']")
    assert links
    assert all(len(follow(page, link).text) > 100 for link in links)


def test_the_papers_tables_have_their_numbers_and_their_layout(page, finished):
    page.get((finished[0] / "results/mine/published/index.html").as_uri())
    assert "Table 1. The geometrical parameters" in page.find_element("tag name", "body").text
    table = page.find_element("xpath", "//details[summary/b='Table 2.']//table")
    rows = [row.text for row in table.find_elements("tag name", "tr")]
    assert "Fitted geometry" in rows
    assert any(re.fullmatch(r"ΘA \(°\)( 69.5)+", row) for row in rows)
    assert table.find_element("tag name", "sub").text == "det"
    assert len(table.find_elements("css selector", "tr:last-child > td")) <= 8


@pytest.mark.parametrize("name", PAGES[:3])
def test_no_latex_is_left_in_a_table(page, finished, name):
    page.get((finished[0] / f"results/mine/{name}.html").as_uri())
    tables = page.find_elements("css selector", "details:has(> div > .typeset)")
    assert len(tables) >= 4
    for table in tables:
        text = table.get_attribute("textContent").replace(ODD_TITLE, "")
        assert not re.search(r"[\\${}^]|\dex|\dpt|textwidth", text), text


def test_the_scorecards_markdown_opens_with_its_signs(page):
    page.get(page.find_element("css selector", "a[href$='.md']").get_attribute("href"))
    assert "ΘA" in page.find_element("tag name", "body").text


def test_the_physical_page_opens_with_the_front_pages_answer(page, finished):
    question = page.find_element("xpath", "//dt[contains(., 'plausible')]")
    answer = question.find_element("xpath", "following-sibling::dd").text
    page.get((finished[0] / "results/mine/physical/index.html").as_uri())
    assert answer in page.find_element("tag name", "p").text
    assert "include a systematic error" in page.find_element("tag name", "body").text


@contextmanager
def on_a_phone(page):
    phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    page.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
    try:
        yield
    finally:
        page.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": False})
        page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


@pytest.mark.parametrize("name", PAGES)
def test_no_page_is_wider_than_a_phone(page, finished, name):
    with on_a_phone(page):
        page.get((finished[0] / f"results/mine/{name}.html").as_uri())
        page.execute_script("document.querySelectorAll('details').forEach((e) => e.open = true)")
        assert page.execute_script("return document.documentElement.scrollWidth") <= 390


def test_a_phone_shows_the_first_figure_without_scrolling(page):
    with on_a_phone(page):
        figure = page.find_element("css selector", ".findings img").rect
    assert figure["y"] + figure["height"] < 800


@pytest.fixture
def plot(page):
    """Opens the first pulsar's explorer, and reads a part of one of its plots."""
    page.find_element("partial link text", "Explore ").click()
    return lambda name, what: page.execute_script(
        f"return document.getElementById('{name}').{what}"
    )


def swipe(page, name, start, end):
    """With a finger, between two offsets from the middle of a view's axes."""
    view = page.find_element("id", name)
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", view)
    box = page.execute_script("return arguments[0].getBoundingClientRect()", view)
    middle = box["x"] + box["width"] / 2 + 25, box["y"] + box["height"] / 2 - 7
    before = page.execute_script("return scrollY")
    for k, (x, y) in enumerate(np.linspace(start, end, 9) + middle):
        kind = "touchMove" if k else "touchStart"
        page.execute_cdp_cmd(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
        )
    page.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    return before


def test_the_explorer_follows_a_finger(page, plot):
    def marks_azimuth():
        mark = plot("top", "data[1]")
        return np.degrees(np.arctan2(mark["y"][1], mark["x"][1]))

    address = page.current_url
    with on_a_phone(page):
        swipe(page, "profile", (-130, 0), (90, 0))
        across = plot("profile", "layout.shapes[0].x0") - plot("profile", "layout.xaxis.range[0]")
        assert across == pytest.approx(0.5 + 90 / (plot("profile", "clientWidth") - 70), abs=0.01)
        assert page.current_url == address

        before = marks_azimuth()
        swipe(page, "top", (-60, 60), (60, 60))
        assert (marks_azimuth() - before) % 360 == pytest.approx(90, abs=3)
        slider = page.execute_script("return phase.getBoundingClientRect()")
        assert 0 <= slider["top"] < plot("top", "getBoundingClientRect().top")
        before = marks_azimuth()
        swipe(page, "side", (-40, 0), (40, 0))
        assert 20 < (marks_azimuth() - before) % 360 < 90

        for view in ("side", "top"):
            before, scrolled = marks_azimuth(), swipe(page, view, (0, -80), (0, 80))
            WebDriverWait(page, 5).until(
                lambda _, start=scrolled: page.execute_script("return scrollY") < start - 50
            )
            assert marks_azimuth() == pytest.approx(before, abs=2)


@pytest.mark.parametrize(
    ("name", "model", "band"), [(ODD, "MLP, free", 1), ("sim", "PLSEC, published", 0)]
)
def test_the_explorer_shows_the_chosen_solution_after_back(page, plot, finished, name, model, band):
    page.get((finished[0] / "results/mine" / name / "explorer.html").as_uri())
    default = plot("profile", "data[1].y")
    Select(page.find_element("id", "model")).select_by_visible_text(model)
    Select(page.find_element("id", "band")).select_by_index(band)
    curve = plot("profile", "data[1].y")
    assert curve != default
    page.execute_script("addEventListener('unload', () => {})")  # So the page is loaded anew.
    page.find_element("link text", "All results").click()
    page.back()
    assert Select(page.find_element("id", "model")).first_selected_option.text == model
    WebDriverWait(page, 5).until(lambda _: plot("profile", "data[1].y") == curve)


def test_the_explorer_follows_its_controls(page, plot, finished):
    assert page.find_element("tag name", "h1").text == ODD_TITLE
    Select(page.find_element("id", "model")).select_by_visible_text("MLP, free")
    Select(page.find_element("id", "band")).select_by_index(1)
    before = plot("top", "data")
    area = page.find_element("id", "profile")
    ActionChains(page).click_and_hold(area).move_by_offset(80, 0).release().perform()
    phase = plot("profile", "layout.shapes[0].x0")
    assert phase - plot("profile", "layout.xaxis.range[0]") == pytest.approx(
        0.5 + 55 / (area.size["width"] - 70), abs=0.01
    )
    assert all(old != new for old, new in zip(before[1:], plot("top", "data")[1:], strict=True))

    best = read_fit(finished[0] / "results/mine" / ODD / "fit_mlp.json").best
    geometry = best.bands[1].parameters, best.theta_a_deg, 1
    [psi] = equations.axis_angle(equations.pulsar_phase(np.array([phase]), *geometry), *geometry)
    assert f"Beam1: ψ = {psi:.1f}°" in page.find_element("id", "readout").text
    marks = [
        mark.text.replace("−", "-") for mark in page.find_elements("css selector", ".scale span")
    ]
    ends = plot("profile", "layout.xaxis.range")
    assert list(map(float, marks)) == pytest.approx(np.linspace(*ends, 6))
    assert "ψ is the angle" in page.find_element("tag name", "body").text
    for frame in ("observer", "star"):
        Select(page.find_element("id", "frame")).select_by_value(frame)
        sight, axis = (
            np.diff([top["x"], top["y"], side["y"]]).ravel() / 1.2
            for top, side in zip(plot("top", "data")[2:4], plot("side", "data")[2:4], strict=True)
        )
        assert sight @ axis == pytest.approx(np.cos(np.radians(psi)), abs=1e-3)

    page.find_element("id", "beam1").click()
    assert [trace["name"] for trace in plot("profile", "data")] == ["Data", "Model", "Beam2"]
    assert len(plot("side", "data")) == 5
    content = json.loads(page.find_element("id", "content").get_attribute("textContent"))
    assert plot("profile", "data[1].y") == content["models"][-1]["bands"][1]["total"]


def test_the_explorer_shows_a_second_pair(page, finished):
    second = replace(made_up_fit().best.bands[1].parameters, t0=0.3, background=0.0)
    fit = replace(made_up_fit(second_pair=second), form=Form(pairs=2))
    path = finished[0] / "results/mine/sim/two_pairs.html"
    path.write_text(explorer_page(made_up_results(fit)), encoding="utf-8")
    page.get(path.as_uri())
    assert "Beam4: ψ" in page.find_element("id", "readout").text
    page.find_element("id", "beam4").click()
    assert "Beam4" not in page.find_element("id", "readout").text
    assert "two pairs" in page.find_element("id", "heading").text


def test_the_catalogues_page_sorts_and_links(browser, surveyed):
    browser.get((surveyed[0] / "results/few/index.html").as_uri())

    def names():
        return [cell.text for cell in browser.find_elements("css selector", "td:first-child")]

    heading = browser.find_element("xpath", "//button[.='H']")
    heading.click()
    assert names() == ["PSR J1846-0258", "PSR J0023+0923", "bad <b>", "crash"]
    heading.click()
    assert names()[:2] == ["PSR J0023+0923", "PSR J1846-0258"]
    links = [a.get_attribute("href") for a in browser.find_elements("tag name", "a")]
    assert all(os.path.isfile(unquote(urlsplit(link).path)) for link in links)
    assert any(link.endswith("profile_plsec.png") for link in links)
