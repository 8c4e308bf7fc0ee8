import shutil
import sys

import numpy as np
import pytest

import voicezoo
from built_ins import FORMATS
from voicezoo import VoicezooError, VoicezooWarning
from voicezoo.testing import tiny_corpus, tiny_voice
from voicezoo.training import train
from voicezoo_refiner.training import fitting

pytestmark = pytest.mark.filterwarnings("ignore:a refiner needs about")


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return tiny_corpus(tmp_path_factory.mktemp("refiner") / "corpus", 8)


@pytest.fixture(scope="module")
def stranger(corpus):
    """A voice with other formants than the recordings, and a fifth above their 130 Hz."""
    tiny_voice(195, 1.15).save(corpus.parent / "stranger")
    return corpus.parent / "stranger"


def test_it_learns_what_the_voice_lacks(corpus, stranger, tmp_path):
    parameters = {"voice": stranger, "steps": 100, "width": 32}
    with pytest.warns(VoicezooWarning, match="needs about 15 minutes"):
        voice = train("refiner", corpus, tmp_path / "out", parameters, jobs=1)
    figures = voice.card.figures
    assert figures["held_out_mcd_db"] < 0.9 * figures["unrefined_mcd_db"]
    for amount, hertz in ((0, 195), (1, 130)):
        f0 = voice.say("Bring five good books to my house.", {"refiner.amount": amount}).f0
        assert np.median(f0[f0 > 0]) == pytest.approx(hertz, rel=0.08)


def test_a_stopped_run_resumes_to_the_same_weights(corpus, stranger, tmp_path, monkeypatch):
    monkeypatch.setattr(fitting, "_STEPS_IN_STAGE", 2)
    parameters, told = {"voice": stranger, "steps": 4, "width": 16}, []

    def stop(line):
        if line.startswith("Steps to 2"):
            raise KeyboardInterrupt

    whole = train("refiner", corpus, tmp_path / "out", parameters, jobs=1)
    shutil.rmtree(tmp_path / "out")
    with pytest.raises(KeyboardInterrupt):
        train("refiner", corpus, tmp_path / "out", parameters, jobs=1, tell=stop)
    assert not (tmp_path / "out").exists()
    resumed = train("refiner", corpus, tmp_path / "out", parameters, jobs=1, tell=told.append)
    assert "Steps to 2 of 4: resumed" in told
    assert resumed.card.files == whole.card.files


def test_what_cannot_be_refined_is_named(corpus, stranger, tmp_path, monkeypatch):
    def refused(message, source=corpus, **parameters):
        with pytest.raises(VoicezooError, match=message):
            train("refiner", source, tmp_path / "out", parameters, jobs=1)
        assert not (tmp_path / "out").exists()

    refused("voice is required")
    refused("only a plain voice", voice=FORMATS / "1" / "blend")
    refused("too little", tiny_corpus(tmp_path / "one", 1), voice=stranger)
    monkeypatch.setitem(sys.modules, "torch", None)
    refused(r"voicezoo\[refine\]", voice=stranger)


def test_a_voice_adapted_from_a_refined_one_is_plain(corpus, tmp_path):
    base = {"base": FORMATS / "2" / "refined-voice"}
    assert type(train("adapt", corpus, tmp_path / "out", base, jobs=1)) is voicezoo.Voice
