import io
import subprocess
import sys

import pytest
import soundfile

import voicezoo
from voicezoo import Span, VoicezooError, registry
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.labels import centre_phone
from voicezoo_hts.japanese import Japanese


@pytest.fixture
def read():
    pytest.importorskip("pyopenjtalk")
    return lambda *spans, **lexicon: list(registry.front_end("ja").read(spans, lexicon))


def test_has_open_jtalks_phones(read, shared):
    name, text = (shared / "sentences/japanese.txt").read_text("utf-8").split()[0].split("|")
    theirs = read_labels(shared / f"htsvoices/labels-ja/{name}.lab").labels
    (ours,) = read(Span(text))
    assert ours.phones == tuple(map(centre_phone, theirs))
    assert ours.labels[:2] == theirs[:2]


def test_splits_sentences_but_not_wrapped_lines(read):
    found = read(Span("雨が\n"), Span("降る。「寒い！」😀。見出し\n"), Span("\n"), Span("3人"))
    spoken = ["".join(word.text for word in each.words) for each in found]
    assert spoken == ["雨が降る", "寒い", "見出し", "三人"]
    assert "pau" not in found[0].phones
    assert len(read(Span("ねこ" * 500))) == 5


def test_readings_come_from_the_lexicon_or_the_span(read):
    assert read(Span("日本"), 日本="やまと")[0].phones[1:-1] == tuple("yamato")
    assert read(Span("日本", phones="ヤマト"))[0].phones[1:-1] == tuple("yamato")
    with pytest.raises(VoicezooError, match="must be in kana"):
        read(Span("日本", phones="y a"))


def test_spans_keep_their_controls_and_pauses(read, voice_path):
    voice = voicezoo.load(voice_path("mei_normal"))
    plain = voice.say([Span("雨", pause=1.0), "雪。", Span(pause=2.0), "風"])
    slow = voice.say([Span("雨", pause=1.0), Span("雪。", {"prosody.rate": 0.5})])
    rain, snow, wind = plain.words
    assert (snow.start - rain.end, wind.start - snow.end) == pytest.approx((1, 2))
    lengths = [[word.end - word.start for word in each.words[:2]] for each in (plain, slow)]
    assert lengths[1] == pytest.approx([lengths[0][0], 2 * lengths[0][1]], abs=0.01)


def test_standard_output_holds_only_audio(read, voice_path):
    command = [sys.executable, "-m", "voicezoo", "say", "はい", "-v", voice_path("m001"), "-o", "-"]
    audio = subprocess.run(command, capture_output=True, check=True).stdout
    assert soundfile.read(io.BytesIO(audio))[0].std() > 0.01


def test_without_the_extra_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyopenjtalk", None)
    with pytest.raises(VoicezooError, match=r"voicezoo\[japanese\]"):
        Japanese()


def test_a_documents_boilerplate_language_leaves_a_japanese_voice_speaking(read, shared):
    voice = voicezoo.load(sorted((shared / "htsvoices/nitech-m001").glob("*.htsvoice"))[0])
    marked = voice.say('<speak xml:lang="en-US">雨です。</speak>', ssml=True)
    assert marked.phones == voice.say("雨です。").phones
