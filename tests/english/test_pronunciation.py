import sqlite3

import pytest

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.text import Span
from voicezoo_english import homographs
from voicezoo_english.dictionary import entries, gruut_file
from voicezoo_english.frontend import English
from voicezoo_english.guess import guess
from voicezoo_english.phones import split_stress, syllables


def test_the_sampled_search_finds_what_a_full_scan_finds():
    database = sqlite3.connect(gruut_file("lexicon.db").as_uri() + "?immutable=1", uri=True)
    words = [word for (word,) in database.execute("SELECT word FROM word_phonemes")]
    database.close()
    out_of_order = [i for i in range(1, len(words)) if words[i] < words[i - 1]]
    near = [words[i + step] for i in out_of_order for step in range(-20, 20)]
    assert [
        word for word in (*words[::13], *near, words[-1]) if word.isalpha() and not entries(word)
    ] == []


@pytest.mark.parametrize(
    ("text", "word", "said"),
    [
        ("I will read it.", "read", "r iy d"),
        ("She has read it.", "read", "r eh d"),
        ("I read it yesterday.", "read", "r eh d"),
        ("Did you read it?", "read", "r iy d"),
        ("My parents live abroad.", "live", "l ih v"),
        ("They played live music.", "live", "l ay v"),
        ("It saved many lives.", "lives", "l ay v z"),
        ("Record your voice.", "record", "r ih k ao r d"),
        ("A world record fell.", "record", "r eh k er d"),
        ("The lead pipe burst.", "lead", "l eh d"),
        ("I used to swim.", "used", "y uw s t"),
        ("It is used to cut wood.", "used", "y uw z d"),
        ("Send a résumé.", "resume", "r eh z ax m ey"),
        ("the egg", "the", "dh iy"),
        ("the hen", "the", "dh ax"),
        ("What is it for?", "for", "f ao r"),
        ("Plan A is a plan", "a", "ey"),
        ("the steward's cap", "steward's", "s t uw er d z"),
        ("Pearce's cap", "pearce's", "p ih r s ih z"),
        ("unfriended", "unfriended", "ax n f r eh n d ih d"),
        ("sooo good", "sooo", "s ow"),
    ],
)
def test_pronounces(phones, text, word, said):
    assert phones(word, text) == said


def test_every_homograph_has_two_sounds():
    pairs = {word: homographs.forms(word) for word in homographs._FROM_DICTIONARY}
    assert [word for word, (one, other) in pairs.items() if one == other] == []


def test_guesses_made_up_words(read):
    assert guess("blick") == ("b", "l", "ih1", "k")
    assert split_stress(guess("flomination"))[1][-2:] == (1, 0)
    assert [word.guessed for word in read("a snorbit")[0].words] == [False, True]


def test_syllables_take_the_longest_onset():
    assert syllables(("eh", "k", "s", "t", "r", "ax")) == (("eh", "k"), ("s", "t", "r", "ax"))


def test_variants_start_with_the_word_itself():
    english = English()
    weak, letter, own = english.transcribe("and A. egg", {"egg": "IY1 G"})
    assert english.variants(weak)[0] is weak
    assert ("ae", "n", "d") in [word.phones for word in english.variants(weak)]
    assert [english.variants(word) for word in (letter, own)] == [[letter], [own]]


@pytest.mark.parametrize("written", ["T AH0 M AA1 T OW0", "təˈmɑːtəʊ", "/təˈmɑtoʊ/", "tuh-MAH-toe"])
def test_the_lexicon_takes_each_notation(read, written):
    word = read("Tomato", lexicon={"tomato": written})[0].words[0]
    assert (word.phones, word.stress) == (("t", "ax", "m", "aa", "t", "ow"), (0, 1, 0))


def test_the_lexicon_comes_before_every_rule(spoken, phones):
    lexicon = {"SQL": "sequel", "C++": "see plus", "St. Ives": "the town", "US": "states"}
    said = spoken("SQL's C++ in St. Ives, US, for us", lexicon=lexicon)
    assert said == "sequel's see plus in the town, states, for us"
    assert phones("zorbs", "zorbs", lexicon={"zorb": "Z ER1 P"}) == "z er p s"


@pytest.mark.parametrize("bad", ["K AE1 TT", "K AE7 T", "K AE TT", "", "ǃʘ", "...", 5])
def test_a_bad_entry_is_named(read, bad):
    with pytest.raises(VoicezooError, match="lexicon entry 'cat'"):
        read("a dog", lexicon={"cat": bad})


def test_a_span_brings_its_own_phones(phones, read):
    assert phones("new york", "in", Span("New York", phones="nu ˈjɔɹk")) == "n uw y ao r k"
    with pytest.raises(VoicezooError, match="phones for 'x'"):
        read(Span("x", phones="Q9"))
