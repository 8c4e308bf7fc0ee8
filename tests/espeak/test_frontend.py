import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicezoo import VoicezooError
from voicezoo.errors import collected_warnings
from voicezoo.plugin import IPA, Span, dialect_of, front_end_for
from voicezoo.testing import check_front_end
from voicezoo_espeak.library import library
from voicezoo_espeak.scripts import LATIN, scripts_of

SAMPLES = {
    "CYRILLIC": "мама дома жила щука",
    "GREEK": "καλημέρα κόσμε",
    "ARABIC": "سلام دنیا كتاب",
    "DEVANAGARI": "नमस्ते दुनिया",
    "BENGALI": "আমার সোনার বাংলা",
    "ARMENIAN": "բարեւ աշխարհ",
    "ETHIOPIC": "ሰላም ዓለም",
    "MYANMAR": "မင်္ဂလာပါ",
    "CJK": "你好世界",
    "GEORGIAN": "გამარჯობა",
    "GUJARATI": "નમસ્તે",
    "GURMUKHI": "ਪੰਜਾਬੀ",
    "HANGUL": "안녕하세요",
    "HEBREW": "שלום עולם",
    "KANNADA": "ನಮಸ್ಕಾರ",
    "MALAYALAM": "നമസ്കാരം",
    "ORIYA": "ନମସ୍କାର",
    "SINHALA": "ආයුබෝවන්",
    "TAMIL": "வணக்கம்",
    "TELUGU": "నమస్కారం",
    "THAI": "สวัสดี",
    LATIN: "mama kita solo banu",
}


def said(language, text, **lexicon):
    words = front_end_for(language).transcribe(text, lexicon)
    return [(word.text, "".join(word.phones)) for word in words]


def labels(language, text):
    return [each.labels for each in front_end_for(language).read([Span(text)], {})]


@pytest.mark.parametrize(
    ("language", "sentences"),
    [
        ("de", ["Guten Tag, Welt.", "Wie geht es dir?"]),
        ("pl", ["Lubię czytać w domu.", "Nie ma go tu."]),
        ("vi", ["Tôi yêu Việt Nam.", "Xin chào bạn."]),
    ],
)
def test_the_contract(language, sentences):
    check_front_end(language, sentences)


def test_every_language_gives_labels_or_is_refused_by_name():
    refused = {}
    for code in library().voices:
        text = " ".join(SAMPLES.get(script, "") for script in sorted(scripts_of(code)))
        try:
            front_end = front_end_for(code)
        except VoicezooError as error:
            refused[code] = str(error)
            continue
        if front_end.labels == IPA:
            with collected_warnings():
                (utterance,) = front_end.read([Span(f"{text} 1234567890, the jazz.")], {})
            assert {dialect_of(label) for label in utterance.labels} == {IPA}, code
            assert utterance.words[0].text in text, code
    assert all(repr(code) in message for code, message in refused.items())
    assert len(refused) < 6 < 130 < len(library().voices)


def test_codes():
    codes = ("de_DE", "pt-BR", "pt-PT-x-y", "no")
    assert [front_end_for(code).language for code in codes] == ["de", "pt-br", "pt-pt", "no"]
    with pytest.raises(VoicezooError, match="'german'"):
        front_end_for("german")


def test_each_written_word_has_its_phones_though_espeak_joins_and_splits_them():
    assert said("de", "Es ist der 3. Mai 1984, sagt Dr. Ott.") == [
        ("Es", "ɛs"),
        ("ist", "ɪst"),
        ("der", "dɛɾ"),
        ("3", "dɾɪtə"),
        ("Mai", "maɪ"),
        ("1984", "nɔøntseːnhʊndɜtfiːɾʊntaxtsɪç"),
        ("sagt", "zɑːkt"),
        ("Dr", "dɔktoːɾ"),
        ("Ott", "ɔt"),
    ]
    assert said("fr", "les amis")[0] == ("les", "lez")


@pytest.mark.parametrize(
    ("language", "written", "meant"),
    [
        ("de", "z. B. Äpfel, d. h. Obst", "zum Beispiel Äpfel, das heißt Obst"),
        ("de", "am 1. Mai, vom 2024-03-20", "am ersten Mai, vom 20.3.2024"),
        ("de", "3,50 €, $1, 2,05 Euro", "drei Euro fünfzig, ein $, zwei Euro fünf"),
        ("de", "um 1:30 Uhr", "um ein Uhr dreißig"),
        ("de", "Seite 3-5, 1914\u20131918", "Seite 3 bis 5, 1914 bis 1918"),
        ("de", "5 km, Goethestr. 5", "fünf Kilometer, Goethestraße 5"),
        ("de", "gut 👍🏽", "gut 👍"),
        ("nl", "€ 3,50, de 2e, de 8ste", "drie euro vijftig, de tweede, de achtste"),
        ("fr", "M. Roy a 1\u202f200 ans", "monsieur Roy a 1200 ans"),
        ("pl", "m.in. Anna ma 10 000 €", "między innymi Anna ma 10000 euro"),
        ("hi", "डॉ. राम ₹500", "डॉक्टर राम 500 रुपये"),
    ],
)
def test_written_forms_that_espeak_misreads(language, written, meant):
    ours, theirs = ("".join(p for _, p in said(language, text)) for text in (written, meant))
    assert ours == theirs
    assert len(labels(language, written)) == 1


def test_a_number_with_spaces_and_a_foreign_word_with_vowel_signs_are_one_word_each():
    words = said("de", "10 000 € नमस्ते")
    assert [text for text, _ in words] == ["10 000 €", "नमस्ते"]
    assert words[1] == said("hi", "नमस्ते")[0]


def test_what_ends_a_sentence():
    assert len(labels("de", "Nimm 500 g. Danach rühren.")) == 2
    assert len(labels("ur", "یہ کتاب ہے\u06d4 وہ ہے\u06d4")) == 2
    assert labels("el", "Είσαι καλά; Ναι.") == labels("el", "Είσαι καλά? Ναι.")


def test_stress_syllables_and_tones():
    (word,) = front_end_for("de").transcribe("beachten", {})
    assert (word.syllables, word.stress) == ((2, 2, 3), (0, 1, 0))
    (word,) = front_end_for("yue").transcribe("食飯", {})
    assert (word.syllables, word.tones) == ((3, 3), (6, 6))


def test_foreign_words_and_the_lexicon():
    assert said("de", "Baby Москва") == [("Baby", "beɪbi"), ("Москва", "mʌskvɑ")]
    assert said("ru", "люблю Windows")[1] == ("Windows", "wɪndəʊz")
    own = {"VZ": "Fau Zoo", "Chemie": "/keˈmiː/"}
    assert said("de", "VZ chemie", **own) == [("VZ", "faʊtsoː"), ("chemie", "kemiː")]


@given(st.text(max_size=60), st.sampled_from(["de", "ru", "vi", "ar", "ko", "zh"]))
def test_any_text_gives_labels_or_says_that_it_cannot_be_read(text, language):
    with collected_warnings():
        found = labels(language, f"ma {text}")
    assert all(dialect_of(label) == IPA for each in found for label in each)
    assert found


def test_threads_and_worker_processes_in_several_languages_agree():
    jobs = [(code, f"Hotel {n} in Amsterdam.") for n in range(40) for code in ("de", "nl", "pl")]
    wanted = [labels(*job) for job in jobs]
    with ThreadPoolExecutor(6) as threads:
        found = threads.map(labels, *zip(*jobs, strict=True))
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as workers:
            assert list(workers.map(labels, *zip(*jobs[:6], strict=True))) == wanted[:6]
        assert list(found) == wanted


def test_the_data_may_lie_deep(tmp_path):
    import espeakng_loader

    deep = tmp_path / ("x" * 200) / ("y" * 100)
    deep.parent.mkdir()
    deep.symlink_to(espeakng_loader.get_data_path())
    script = (
        f"import espeakng_loader as e; e.get_data_path = lambda: {str(deep)!r}\n"
        "from voicezoo.plugin import front_end_for; front_end_for('de')"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_corpus_in_another_language_is_noticed():
    german = ["Der Hund schläft am Abend gern vor der warmen Heizung in der kleinen Küche."] * 6
    assert not front_end_for("de").doubt(german)
    assert "'de'" in front_end_for("nl").doubt(german)
    assert "Latin" in front_end_for("ru").doubt(german)
    assert not front_end_for("qu").doubt(german[:1])
