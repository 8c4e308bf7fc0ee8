from dataclasses import replace

import numpy as np
import pytest

import voicezoo
from outside_plugins import registered
from voicezoo import VoicezooError, registry
from voicezoo.errors import collected_warnings
from voicezoo.hsmm.phonetic.asking import phone_questions, structure_questions
from voicezoo.hsmm.phonetic.features import features, nearest
from voicezoo.hsmm.phonetic.notation import pronounced
from voicezoo.plugin import (
    ENGLISH,
    IPA,
    OTHER,
    FrontEnd,
    PhoneticFrontEnd,
    Questions,
    Span,
    Utterance,
    dialect_of,
    front_end_for,
    phone_name,
)
from voicezoo.testing import check_front_end, tiny_voice


class Spelt(PhoneticFrontEnd):
    abbreviations = ("dr",)
    question_words = ("wo",)

    def pronounce(self, word):
        word = word.lower()
        return "ˈ" * (len(word) > 2) + word if word.isascii() and word.isalpha() else ""


def read(*spans, **lexicon):
    return list(Spelt().read([Span(s) if isinstance(s, str) else s for s in spans], lexicon))


def words(*spans):
    return [" ".join(w.text + "|" * w.pause for w in each.words) for each in read(*spans)]


@pytest.mark.parametrize(
    ("ipa", "phones", "syllables", "stress", "tones"),
    [
        ("ˈkasa", "k a s a", (2, 2), (1, 0), ()),
        ("kasˈa", "k a s a", (2, 2), (0, 1), ()),
        ("ˌɛkˈstraː", "ɛ k s t r aː", (2, 4), (2, 1), ()),
        ("ˈalta.pra", "a l t a p r a", (2, 2, 3), (1, 0, 0), ()),
        ("t͡ʃaɪ̯pfãç", "tʃ aɪ pf a\u0303 ç", (2, 3), (0, 0), ()),
        ("tʰai4an1", "tʰ a i a n", (3, 2), (0, 0), (4, 1)),
        ("pst", "p s t", (3,), (0,), ()),
    ],
)
def test_ipa_is_cut_into_phones_and_syllables(ipa, phones, syllables, stress, tones):
    word = pronounced("word", ipa)
    assert " ".join(word.phones) == phones
    assert (word.syllables, word.stress, word.tones) == (syllables, stress, tones)


def test_features_and_nearest_phones():
    assert {"Affricate", "Sibilant", "Unvoiced", "Aspirated"} <= features("tɕʰ")
    assert {"Vowel", "High", "Front", "Rounded", "Long"} <= features("yː")
    own = ["p", "t", "d", "s", "z", "ʃ", "ts", "n", "l", "ʁ", "v", "iː", "ɛ", "eː", "ɔ", "a", "aʊ"]
    wanted = {"ɹ": "ʁ", "ʂ": "ʃ", "ɲ": "n", "tʰ": "t", "eɪ": "eː", "ɒ": "ɔ", "ɑu": "aʊ", "ɫ": "l"}
    assert {phone: nearest(phone, own) for phone in wanted} == wanted


def test_sentences_and_phrases():
    assert words('Dr. Ben kam, "sah" (oft) zu. Wo? Da!\n', "Titel\n", "\n", "Ende") == [
        "Dr Ben kam| sah| oft| zu|",
        "Wo|",
        "Da|",
        "Titel",
        "Ende",
    ]
    long = read("lala " * 200)
    assert sum(len(each.words) for each in long) == 200
    assert max(len(each.words) for each in long) <= 60
    assert all(each.phones.count("pau") > 2 for each in long)
    assert ["H-H%" in each.labels[1] for each in read("Wo ist es? Ist es da?")] == [False, True]


def test_a_small_letter_carries_a_sentence_on_and_a_bracket_does_not():
    assert words('"Komm!", rief sie. (Er kam.) Danke. bitte') == [
        "Komm| rief sie|",
        "Er kam|",
        "Danke| bitte",
    ]


def test_pronounce_gets_each_word_of_a_respelling_alone():
    (said,) = read("Dr. VZ", VZ="fau zet")
    assert ["".join(word.phones) for word in said.words] == ["dr", "fauzet"]
    assert said.words[1].stress == (1, 0, 1)


def test_a_sentence_comes_before_the_next_line_is_read():
    def lines():
        yield Span("Eins da.\n")
        raise AssertionError

    assert next(Spelt().read(lines(), {})).words[0].text == "Eins"


def test_spans_and_the_lexicon():
    (said,) = read(
        Span(pause=0.2), Span("ab", pause=0.3), Span("cd", phones="/ʃøː/"), "Ef eff", ef="o"
    )
    assert [w.phones for w in said.words] == [("a", "b"), ("ʃ", "øː"), ("o",), ("e", "f", "f")]
    assert said.seconds == {0: 0.2, 3: 0.3}
    assert words(Span("ab,", pause=0), Span("xy", read_as="characters")) == ["ab x y"]
    with pytest.raises(VoicezooError, match=r"'\$' is not IPA.*'ab'"):
        read("ab", ab="/a$/")


def test_unreadable_words_are_named():
    with collected_warnings() as warnings:
        assert words("ab где, cd") == ["ab| cd"]
    assert "где" in warnings[0]
    with pytest.raises(VoicezooError, match="где"):
        read("где")


def test_labels_agree_with_the_english_front_ends_on_english_words():
    """Apart from Festival's way of counting stresses, which skips a phrase's first syllable."""
    ipa = {"in": "ɪn", "seven": "ˈsɛ.vən", "cities": "ˈsɪ.tiːz", "people": "ˈpiː.pəl"}
    text = "in seven cities, in people."
    (ours,) = read(text, **{word: f"/{said}/" for word, said in ipa.items()})
    (theirs,) = registry.front_end("en").read([Span(text)], {})
    assert dialect_of(ours.labels[0]) == IPA
    assert tuple(map(Questions({}, ENGLISH).renaming.label, ours.labels)) == theirs.labels


def test_questions_pick_out_what_they_name():
    (said,) = read("xaxa ni.", ni="/ni3/")
    questions = Questions(structure_questions() | phone_questions(said.phones), IPA)
    answers = dict(zip(questions.patterns, questions.answers(said.labels).T, strict=True))
    wanted = {"C-Phone_x": [1, 3], "RR-Voiceless": [1, 5], "L-Phone_a": [3, 5]}
    wanted |= {"C-Syl_Stress==1": [1, 2], "C-Syl_Tone_3": [5, 6], "R-Syl_Tone_3": [3, 4]}
    assert {name: np.flatnonzero(answers[name]).tolist() for name in wanted} == wanted
    (strange,) = read("xaxa ni.", ni="/ɲɪ3/", xaxa="/ˈχɑχɑ/")
    some = questions.subset(range(0, len(questions) - 1, 3))
    np.testing.assert_array_equal(some.answers(strange.labels), some.answers(said.labels))


def test_english_questions_can_be_rewritten_for_other_phones():
    english = voicezoo.load("average").questions
    (said,) = read("wir zu buch, ja?", buch="/ˈbyːçɐx/")
    rewritten = Questions(english.renaming.questions(english.patterns, said.phones), IPA)
    np.testing.assert_array_equal(rewritten.answers(said.labels), english.answers(said.labels))
    assert [phone_name(phone) for phone in said.phones[6:9]] == ["b", "yː", "ç"]


class Plain(FrontEnd):
    labels = ENGLISH

    def read(self, spans, lexicon):
        yield Utterance(("pau", "hh", "ay", "pau"))


def test_plain_phones_are_refused_unless_the_trees_ask_about_them():
    voice, phones = tiny_voice(), Utterance(("pau", "hh", "ay", "pau"))
    with registered("front_ends", "qaa", Plain):
        with pytest.raises(VoicezooError, match="plain phones"):
            replace(voice, card=voice.card.model_copy(update={"language": "qaa"})).say("Hi.")
        with pytest.raises(AssertionError, match="plain phones"):
            check_front_end("qaa", ["A b.", "C d."])
    voice = replace(voice, card=voice.card.model_copy(update={"labels": OTHER}))
    with pytest.raises(VoicezooError, match="plain phones"):
        voice.say(phones)
    bare = Questions({name: [own[0][2:-2]] for name, own in voice.questions.patterns.items()})
    assert len(set(replace(voice, questions=bare).say(phones).durations.sum(axis=1))) > 1


def test_the_contract():
    check_front_end(Spelt(), ["Ab cde fo.", "Gehen wir?"])
    check_front_end("en", ["Two words.", "And some more."])

    class Forgetful(Spelt):
        def read(self, spans, lexicon):
            return super().read((Span(span.text) for span in spans), lexicon)

    with pytest.raises(AssertionError, match="keep their span"):
        check_front_end(Forgetful(), ["Ab cde fo.", "Gehen wir?"])


def test_a_languages_own_front_end_comes_before_a_pattern():
    class Any(Spelt):
        def __init__(self, code):
            self.language = code

    with registered("front_ends", "e*", Any):
        assert front_end_for("EO_x").language == "eo-x"
        assert front_end_for("en-US") is registry.front_end("en")
