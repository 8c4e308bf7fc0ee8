"""SSML from end to end, on the bundled voices."""

import numpy as np
import pytest

import voicezoo

BLOCK = 0.005


def say(document, voice="slt"):
    return voicezoo.load(voice).say(document, ssml=True)


def longest_silence(speech):
    """In seconds, from the samples alone: the longest run that is 45 dB under the peak."""
    size = round(BLOCK * speech.rate)
    power = (
        np.square(speech.samples[: len(speech.samples) // size * size]).reshape(-1, size).mean(1)
    )
    edges = np.diff(np.r_[0, power < power.max() * 10**-4.5, 0])
    return (np.flatnonzero(edges < 0) - np.flatnonzero(edges > 0)).max() * BLOCK


@pytest.mark.parametrize("seconds", [0.25, 2])
@pytest.mark.parametrize(
    ("document", "words_before"),
    [
        ("We saw {} all of you.", 2),
        ("We saw, {} all of you.", 2),
        ('<prosody rate="200%">We saw {} all of you.</prosody>', 2),
        ("{} All of you.", 0),
        ("We saw you. {}", 3),
        ("We saw you.\n{}\nAll is well.", 3),
        ("<p><s>We saw you</s>{}</p><p>All is well.</p>", 3),
        ('We saw you. {} <voice name="bdl">All is well.</voice>', 3),
        ('<voice name="bdl">We saw you</voice>. {} <voice name="slt">All is well.</voice>', 3),
        ('<voice name="bdl">We saw you.</voice> {} <voice name="bdl">All is well.</voice>', 3),
        ('<voice name="bdl">We saw you.</voice>{}', 3),
    ],
)
def test_a_break_is_right_within_20_ms(document, words_before, seconds):
    speech = say(document.format(f'<break time="{seconds}s"/>'))
    ends = [0, *(word.end for word in speech.words)]
    starts = [*(word.start for word in speech.words), speech.seconds]
    assert starts[words_before] - ends[words_before] == pytest.approx(seconds, abs=0.0051)
    # A voice's first and last sounds may be quiet themselves, hence a little more than 20 ms.
    assert longest_silence(speech) == pytest.approx(seconds, abs=0.031)


def test_breaks_add_up_and_none_removes_a_comma_s():
    short, long = (say(f'So <break time="{t}ms"/><break time="0.3s"/> on.') for t in (200, 900))
    assert long.seconds - short.seconds == pytest.approx(0.7, abs=0.0051)
    first, second = say('So, <break strength="none"/> on.').words
    assert first.end == second.start


@pytest.mark.parametrize("voice", ["slt", "bdl"])
@pytest.mark.parametrize(
    "element",
    [
        'prosody pitch="+5st" volume="+4dB"',
        'prosody rate="60%"',
        'controls emotion.angry="1"',
        'controls emotion.sad="1"',
        'controls articulation.tongue_height="1"',
    ],
)
def test_a_control_on_one_word_stays_near_it(element, voice):
    text = "We walked along the {} river all the way home."
    plain = say(text.format("narrow"), voice)
    steered = say(text.format(f"<{element}>narrow</{element.split()[0]}>"), voice)
    before = round((plain.words[4].start - 0.15) / BLOCK)
    after = round((plain.seconds - plain.words[4].end - 0.15) / BLOCK)

    def far(track):
        return np.concatenate([track[:before], track[-after:]])

    def decibels(first, second):
        return 10 / np.log(10) * np.sqrt(2 * np.square(first - second).sum(axis=1))

    spectra = [speech.streams["spectrum"] for speech in (plain, steered)]
    pitches = [far(speech.streams["pitch"]) for speech in (plain, steered)]
    assert decibels(*map(far, spectra)).max() < 0.3
    assert np.array_equal(*map(np.isnan, pitches))
    assert np.nanmax(np.abs(pitches[0] - pitches[1])) * 12 / np.log(2) < 0.3
    assert plain.seconds != steered.seconds or decibels(*spectra).max() > 2


def test_emphasis_is_longer_and_higher_and_a_ramp_slides():
    plain, strong = (say(f"I saw {word} there.") for word in ("you", "<emphasis>you</emphasis>"))
    (low, short), (high, long) = (
        (each.f0[round(word.start / BLOCK) : round(word.end / BLOCK)].max(), word.end - word.start)
        for each in (plain, strong)
        for word in each.words[2:3]
    )
    assert high > low
    assert long > short
    level = say("We were away all year.").f0
    rising = say('<controls prosody.pitch="-6..6">We were away all year.</controls>').f0
    shift = 12 * np.log2(rising[level > 0] / level[level > 0])
    assert shift[0] < -4 < 4 < shift[-1]
    assert (np.diff(shift) > -1e-6).all()
