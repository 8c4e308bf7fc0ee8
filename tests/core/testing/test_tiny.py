import numpy as np
import pytest
import pyworld
import soundfile

from voicezoo.testing import SENTENCES, tiny_corpus, tiny_voice
from voicezoo.training.corpus.reading import read_corpus


def pitch(samples):
    f0, _ = pyworld.dio(samples.astype(float), 16000)
    return np.median(f0[f0 > 0])


@pytest.mark.parametrize(("hertz", "formants"), [(100, 1.0), (200, 1.2)])
def test_the_audio_has_the_pitch_and_formant_asked_for(hertz, formants):
    samples = tiny_voice(hertz, formants).say("Ah.", {"prosody.rate": 0.5}).samples
    assert pitch(samples) == pytest.approx(hertz, rel=0.05)
    peak = np.abs(np.fft.rfft(samples)).argmax() * 16000 / len(samples)
    assert peak == pytest.approx(730 * formants, abs=hertz * 0.6)


def test_four_sentences_have_every_phone():
    voice = tiny_voice()
    assert {p.text for p in voice.say(" ".join(SENTENCES[:4])).phones} == {*voice.monophones.phones}


def test_speakers_and_emotions_differ_as_planted(tmp_path):
    tiny_corpus(tmp_path, 1, speakers=2, emotions=["happy", "sad"], labels=True)
    corpus = read_corpus(tmp_path)
    assert all(r.labels and r.text == SENTENCES[0] for r in corpus.recordings)
    audio = {
        (r.speaker, r.columns["emotion"]): soundfile.read(r.audio)[0] for r in corpus.recordings
    }
    for speaker in ("s1", "s2"):
        own = float(corpus.speakers[speaker]["pitch"])
        for emotion, semitones in (("happy", 5), ("sad", -2)):
            found = 12 * np.log2(pitch(audio[speaker, emotion]) / own)
            assert found == pytest.approx(semitones, abs=1.2)
        assert len(audio[speaker, "sad"]) > 1.2 * len(audio[speaker, "happy"])
