"""The HTML pages of a finished run, opened from disk in Chromium."""

import json
import os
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
    page.find_element("link text", "Reasons and all figures").click()
    WebDriverWait(page, 5).until(lambda _: page.find_element("id", "pulsar1").is_displayed())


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
    try:
        yield
    finally:
        page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


@pytest.mark.parametrize("name", ["index", "published/index", "physical/index", "sim/explorer"])
def test_no_page_is_wider_than_a_phone(page, finished, name):
    with on_a_phone(page):
        page.get((finished[0] / f"results/mine/{name}.html").as_uri())
        page.execute_script("document.querySelectorAll('details').forEach((e) => e.open = true)")
        assert page.execute_script("return document.documentElement.scrollWidth") <= 390


def test_a_phone_shows_the_first_figure_without_scrolling(page):
    with on_a_phone(page):
        figure = page.find_element("css selector", ".findings img").rect
    assert figure["y"] + figure["height"] < 800


def test_the_explorer_follows_its_controls(page, finished):
    page.find_element("link text", "Turn the star yourself").click()
    assert page.find_element("tag name", "h1").text == ODD_TITLE

    def plot(name, what):
        return page.execute_script(f"return document.getElementById('{name}').{what}")

    Select(page.find_element("id", "model")).select_by_visible_text("MLP, free")
    Select(page.find_element("id", "band")).select_by_index(1)
    before = plot("top", "data")
    area = page.find_element("css selector", "#profile .nsewdrag")
    ActionChains(page).click_and_hold(area).move_by_offset(80, 0).release().perform()
    phase = plot("profile", "layout.shapes[0].x0")
    assert phase - plot("profile", "layout.xaxis.range[0]") == pytest.approx(
        0.5 + 80 / area.size["width"], abs=0.01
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
    assert plot("profile", "data[1].y") == content["models"][3]["bands"][1]["total"]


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
