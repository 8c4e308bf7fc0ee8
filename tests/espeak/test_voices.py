"""Training, adapting and steering outside English. The corpora are the bundled voices' speech."""

import subprocess
import sys

import numpy as np
import pytest

import voicezoo
from voicezoo import VoicezooError
from voicezoo.cli import run
from voicezoo.errors import collected_warnings
from voicezoo.plugin import IPA, PITCH, SPECTRUM, Span, Synthesiser, front_end_for, phone_name
from voicezoo.training import train

GERMAN = [
    "Der Hund schläft am Abend gern vor der warmen Heizung.",
    "Ich möchte nächste Woche über die Brücke gehen.",
    "Viele Bücher liegen noch auf dem grünen Tisch.",
    "Unsere Nachbarn fahren jeden Sommer ans kalte Meer.",
    "Die Küche riecht nach frischem Kuchen und süßen Früchten.",
]
MANDARIN = [
    "妈妈骑马，马慢。",
    "我们明天去北京。",
    "他喜欢看电影。",
    "今天天气很好。",
    "请打开空调。",
]


def corpus(folder, voice, sentences):
    folder.mkdir()
    for number, text in enumerate(sentences):
        voicezoo.load(voice).say(text).save(folder / f"{number}.wav")
        (folder / f"{number}.txt").write_text(text, "utf-8")
    return folder


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    return corpus(tmp_path_factory.mktemp("de") / "corpus", "kerstin", GERMAN)


def sentence(voice, text):
    return next(front_end_for(voice.card.language).read([Span(text)], {}))


def test_a_voice_from_text_records_its_phonemiser_and_says_unseen_phones(german, tmp_path):
    voice = train("hsmm", german, tmp_path / "voice", {"language": "de_DE"}, jobs=1)
    assert (voice.card.language, voice.card.labels) == ("de", IPA)
    assert voice.card.phonemiser.startswith("eSpeak NG 1.")
    unseen, nearest = (voice.say([Span("Tisch", phones=p)]) for p in ("ˈʈɪʂ", "ˈtɪʃ"))
    np.testing.assert_array_equal(unseen.samples, nearest.samples)
    assert [phone.text for phone in unseen.phones] == ["pau", "ʈ", "ɪ", "ʂ", "pau"]
    with collected_warnings() as warnings:
        voice.described(phonemiser="eSpeak NG 1.0").say("Tisch")
    assert "trained with eSpeak NG 1.0" in warnings[0]


@pytest.mark.parametrize("language", ["", "nl", "zh", "ru"])
def test_the_wrong_language_is_refused_before_analysis(german, tmp_path, language, monkeypatch):
    monkeypatch.setenv("VOICEZOO_CACHE", str(tmp_path / "cache"))
    with pytest.raises(
        VoicezooError, match=f"do not seem to be in the language '{language or 'en'}'"
    ):
        train("hsmm", german, tmp_path / "voice", {"language": language}, jobs=1)
    assert not (tmp_path / "cache" / "features").exists()


def test_the_commands_take_a_language(german, capsys):
    assert run(["check", str(german)]) == 1
    assert run(["check", str(german), "--trust-language"]) == 0
    assert run(["check", str(german), "--language", "de"]) == 0
    assert run(["eval", str(german)]) == 1
    capsys.readouterr()
    assert run(["eval", str(german), "--language", "de"]) == 0
    assert float(capsys.readouterr().out.split("MCD")[1].split()[0]) < 4
    assert run(["text", "--language", "pl", "--as", "phones", "czas"]) == 0
    assert capsys.readouterr().out == "pau tʃ a s pau\n"


def test_adapting_from_english_parts_phones_that_english_does_not(german, tmp_path):
    voice = train("adapt", german, tmp_path / "a", {"language": "de", "base": "average"}, jobs=1)
    assert (voice.card.language, voice.card.labels) == ("de", IPA)
    assert voice.usual_pitch == pytest.approx(voicezoo.load("kerstin").usual_pitch, rel=0.15)
    assert [word.text for word in voice.say("Zwölf Bücher.").words] == ["Zwölf", "Bücher"]

    def vowel(speaker, ipa):
        (utterance,) = front_end_for("de").read([Span("x", phones=f"ˈb{ipa}tə")], {})
        return speaker.states(utterance).streams[SPECTRUM].mean[2, 1:4, 1:13].ravel()

    average, kerstin = voicezoo.load("average"), voicezoo.load("kerstin")
    ours, before, true = (vowel(v, "yː") - vowel(v, "iː") for v in (voice, average, kerstin))
    assert not before.any()
    assert np.corrcoef(ours, true)[0, 1] > 0.3


def test_adapting_starts_from_a_voice_in_the_language_or_else_learns_its_tones(tmp_path):
    recordings = corpus(tmp_path / "corpus", "ssb0139", MANDARIN)
    voice = train("adapt", recordings, tmp_path / "a", {"language": "zh"}, jobs=1)
    assert voice.card.description.startswith("Adapted from ssb0139")
    voice = train(
        "adapt", recordings, tmp_path / "b", {"language": "zh", "base": "average"}, jobs=1
    )
    utterance = sentence(voice, "他买书，我喝水。")
    pitch = voice.states(utterance).streams[PITCH].mean[:, 2:, 0].mean(axis=1)
    high, low = (pitch[[phone_name(p)[-1] == mark for p in utterance.phones]] for mark in "˥˩")
    assert high.mean() > low.mean() + np.log(2) / 12


@pytest.mark.parametrize(("name", "text"), [("kerstin", GERMAN[4]), ("ssb0139", MANDARIN[0])])
def test_an_exported_voice_still_reads_text(name, text, tmp_path):
    assert run(["export", name, "-o", str(tmp_path / "a.htsvoice")]) == 0
    ours, theirs = voicezoo.load(name), voicezoo.load(tmp_path / "a.htsvoice")
    assert [w.text for w in theirs.say(text).words] == [w.text for w in ours.say(text).words]
    (foreign,) = front_end_for(ours.card.language).read(
        [Span("x", phones="/ˈʈɯɬ/"), Span(text)], {}
    )
    one, other = (voice.states(foreign).streams[PITCH].mean for voice in (ours, theirs))
    np.testing.assert_allclose(one, other, atol=1e-5)


CONTROLS = [
    {"emotion.happy": 1},
    {"emotion.sad": 1},
    {"blend.emotion": "angry"},
    {"quality.age": 1},
]


def edited(voice, text, controls):
    utterance = sentence(voice, text)
    own = voice.states(utterance)
    with collected_warnings() as warnings:
        ((controller, values),) = Synthesiser(voice, controls).steering.active(utterance)
        states = controller.states(own, values)
    assert not warnings
    return own, states


@pytest.mark.parametrize("controls", CONTROLS, ids=str)
def test_borrowed_controls_follow_the_context(controls):
    own, states = edited(voicezoo.load("kerstin"), "Sie sagte, das Wasser ist kalt.", controls)
    change = states.streams[SPECTRUM].mean[..., :13] - own.streams[SPECTRUM].mean[..., :13]
    of = {phone: change[own.utterance.phones.index(phone)] for phone in ("s", "a")}
    assert np.abs(of["s"] - of["a"]).max() > 0.02


@pytest.mark.parametrize("controls", CONTROLS, ids=str)
def test_borrowed_controls_keep_the_shapes_of_tones(controls):
    own, states = edited(voicezoo.load("ssb0139"), "妈妈买了两辆蓝色的车。", controls)
    voiced = own.streams[PITCH].voiced > 0.5
    before, after = (np.diff(each.streams[PITCH].mean[..., 0][voiced]) for each in (own, states))
    assert np.corrcoef(before, after)[0, 1] > 0.995
    assert not np.allclose(own.streams[PITCH].mean, states.streams[PITCH].mean)


def test_xml_lang_picks_a_voice():
    def voices(voice, ssml):
        synthesiser = Synthesiser(voicezoo.load(voice), {}, ssml=True)
        return [each.voice for each in synthesiser.sentences(ssml)]

    mixed = (
        '<speak xml:lang="en-US">Hi. <s xml:lang="de-AT">Servus.</s><lang xml:lang="zh">好</lang>'
    )
    assert voices("bdl", mixed + "</speak>") == [None, "kerstin", "ssb0139"]
    assert voices("kerstin", mixed + "</speak>") == ["slt", None, "ssb0139"]
    assert voices("slt", '<voice name="bdl" xml:lang="de">Hi.</voice>') == ["bdl"]
    with collected_warnings() as warnings:
        assert voices("slt", '<s xml:lang="sw">Jambo.</s>') == [None]
    assert "no voice here speaks sw" in warnings[0]


def test_without_the_extra_a_voice_says_what_to_install_and_english_needs_none(tmp_path):
    script = """
import sys, voicezoo
sys.modules.update(dict.fromkeys(["espeakng_loader", "pypinyin", "rjieba", "opencc"]))
voicezoo.load("slt").say("Hello.")
assert not any("phonetic" in name or "espeak." in name for name in sys.modules)
voicezoo.load("slt").say('<s xml:lang="de">Hallo.</s>', ssml=True)
for name in ("kerstin", "ssb0139"):
    try:
        voicezoo.load(name).say("a")
    except voicezoo.VoicezooError as error:
        print(error)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stdout.count(b"pip install 'voicezoo[languages]'") == 2
    assert b"the present voice goes on" in done.stderr
