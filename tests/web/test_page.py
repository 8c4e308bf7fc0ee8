"""The page, in Chromium."""

import os
import re

import pytest
from playwright.sync_api import expect

from benchmarks.load import running
from voicezoo.testing import tiny_voice

expect.set_options(timeout=30_000)


@pytest.fixture
def opened(page, server):
    asked = []
    page.on("request", lambda request: asked.append(request.url.removeprefix("blob:")))
    page.goto(server.url)
    expect(page.locator("#command")).to_contain_text("voicezoo say -v slt")
    yield page
    assert all(url.startswith((server.url, "data:")) for url in asked)


def saved_audio(page):
    with page.expect_download() as download:
        page.click("#download")
    return download.value.path().read_bytes()


def drag(page, target, start, end):
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    for (x, y), press in ((start, page.mouse.down), (end, page.mouse.up)):
        page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"], steps=2)
        press()


def test_dragging_the_plane_plays_other_audio(opened, server):
    before = saved_audio(opened)
    drag(opened, opened.locator(".plane"), (0.5, 0.5), (0.25, 0.2))
    command = opened.locator("#command")
    expect(command).to_contain_text(re.compile(r"valence=-0\.\d+ -c emotion.arousal=0\.\d+"))
    expect(opened.locator("#playhead")).to_be_visible()
    controls = dict(re.findall(r"-c (\S+)=(\S+)", command.inner_text()))
    order = {"text": opened.input_value("#text"), "controls": controls}
    assert before != saved_audio(opened) == server.http.post("/api/say", json=order).content
    colours = "c => new Set(c.getContext('2d').getImageData(0, 0, c.width, c.height).data).size"
    assert opened.locator("#spectrogram").evaluate(colours) > 100
    assert opened.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_mouth_and_the_keyboard(opened):
    command, tongue = opened.locator("#command"), opened.locator(".mouth .tongue")
    outline = tongue.get_attribute("d")
    drag(opened, opened.get_by_label("The tongue."), (0.5, 0.5), (0.5, 0.1))
    expect(command).to_contain_text("articulation.tongue_height=0.")
    assert tongue.get_attribute("d") != outline
    opened.get_by_label("The jaw.").press("ArrowDown")
    opened.locator(".plane").press("ArrowUp")
    opened.get_by_role("slider", name="boost").press("ArrowRight")
    expect(command).to_contain_text("jaw=0.1 -c emotion.arousal=0.1 -c outside.boost=1")
    opened.get_by_label("Reset articulation").press("Enter")
    expect(command).not_to_contain_text("articulation")
    opened.select_option("#voice", "it's mine")
    expect(command).to_contain_text("s mine' -c emotion.arousal=0.1")


def test_markup_stays_text(opened):
    markup = '<b id="injected">bold</b> <img src="x" id="injected">'
    opened.fill("#text", markup)
    opened.press("#text", "Control+Enter")
    expect(opened.locator("#command")).to_contain_text(markup)
    opened.check("#ssml")
    expect(opened.locator("#error")).to_contain_text("the <img> at line 1")
    expect(opened.get_by_text("<img src=x id=injected> louder")).to_be_visible()
    assert opened.locator("#injected").count() == 0
    assert opened.get_by_label("table", exact=True).count() == 0


def test_the_gallery_samples_each_voice_in_its_own_language(page, tmp_path):
    for name, language in (("plain", "en"), ("foreign", "ja")):
        tiny_voice().described(language=language, licence="<b>MIT</b>").save(tmp_path / name)
    voices = ("-v", tmp_path / "plain", "-v", tmp_path / "foreign")
    (tmp_path / "pyopenjtalk.py").write_text("raise ImportError")  # as without the extra
    paths = os.pathsep.join(filter(None, (str(tmp_path), os.environ.get("PYTHONPATH"))))
    page.add_init_script(
        "const play = Audio.prototype.play;"
        "Audio.prototype.play = function () { window.played = this; return play.call(this); }"
    )
    with running("serve", *voices, environment=os.environ | {"PYTHONPATH": paths}) as (url, _):
        page.goto(url)
        tiles = page.locator("#gallery li")
        expect(tiles.first).to_contain_text("en · 16 kHz · <b>MIT</b>")
        page.get_by_label("Hear foreign").click()
        expect(tiles.last.get_by_role("alert")).to_contain_text("voicezoo[japanese]")
        page.get_by_label("Hear plain").click()
        page.wait_for_function("() => window.played?.duration")
        assert page.evaluate("played.duration") > 1
        page.get_by_label("Use foreign").click()
        expect(page.locator("#voice")).to_have_value("foreign")
        expect(page.locator("#text")).to_have_value(re.compile("ませんでした"))
        page.fill("#text", "My own words.")
        page.get_by_label("Use plain").click()
        expect(page.locator("#command")).to_contain_text("My own words.")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_page_opens_with_the_featured_voice(page, server):
    served = server.http.get("/api/voices").json()
    assert served["featured"] == "slt"
    page.route(
        "**/api/voices", lambda route: route.fulfill(json=served | {"featured": "it's mine"})
    )
    page.goto(server.url)
    expect(page.locator("#gallery h2")).to_have_text(["it's mine", "slt"])
    expect(page.locator("#command")).to_contain_text("s mine")
