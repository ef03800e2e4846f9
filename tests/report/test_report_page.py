"""The page in headless Chromium."""

import json
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from synthetic_results import Results, n_log_n

from twiddle_report.report import report_files

HOSTILE = "<script>console.error(1)</script><img src=x>"


@pytest.fixture(scope="module")
def page(analyse, tmp_path_factory):
    """Alone in its folder, so that it cannot lean on the report's other files."""
    folder = tmp_path_factory.mktemp("page")
    laws = {"simd": n_log_n(1), "fftw": n_log_n(2), HOSTILE: n_log_n(9)}
    analysis = analyse(Results().sweep(laws, noise=0))
    (folder / "index.html").write_bytes(report_files(analysis, [], "", all_figures=False)["index.html"])
    return (folder / "index.html").as_uri()


@pytest.fixture(scope="module")
def chromium():
    driver = shutil.which("chromedriver")
    if not driver:
        pytest.fail("chromedriver is missing: run scripts/test", pytrace=False)
    options = webdriver.ChromeOptions()
    for argument in (
        "--headless=new",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
    ):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service(driver), options=options) as browser:
        yield browser


def load(browser, page, width=1200, scripts=True):
    metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    browser.get("about:blank")
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not scripts})
    browser.get_log("performance")
    browser.get(page)
    figure = browser.find_element(By.XPATH, "//figure[contains(.//h3, 'GFLOPS')]")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", figure)
    return figure


def is_drawn(series):
    return series.value_of_css_property("display") != "none"


@pytest.mark.parametrize("scripts", [True, False])
def test_a_series_switches_with_no_error_and_no_request(chromium, page, scripts):
    figure = load(chromium, page, scripts=scripts)
    simd, fftw = (figure.find_element(By.CLASS_NAME, name) for name in ("s0", "s1"))
    switch = figure.find_element(By.TAG_NAME, "label")
    assert switch.text == "simd" and is_drawn(simd)
    switch.click()
    assert not is_drawn(simd) and is_drawn(fftw)
    switch.click()
    assert is_drawn(simd)

    assert HOSTILE in figure.text
    assert chromium.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in chromium.get_log("performance")]
    requests = {e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"}
    assert requests - {"data:,"} == {page}


def test_pointing_at_a_marker_shows_its_values(chromium, page):
    marker = load(chromium, page).find_elements(By.CSS_SELECTOR, ".s1 use")[3]
    webdriver.ActionChains(chromium, duration=0).move_to_element(marker).click().perform()
    assert chromium.find_element(By.ID, "tip").text == "fftw, n = 1024: 2.5 GFLOPS"


def test_a_phone_needs_no_sideways_scrolling(chromium, page):
    load(chromium, page, width=360)
    chromium.execute_script("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert chromium.execute_script("return document.documentElement.scrollWidth") <= 360
