"""`train adapt` and `train average`, on real recordings."""

from dataclasses import replace

import numpy as np
import pytest

import voicezoo
from voicezoo.errors import VoicezooError
from voicezoo.models.cards import StreamCard
from voicezoo.training.corpus.reading import read_corpus
from voicezoo.training.estimation.evaluation import evaluate
from voicezoo.training.run import Run
from voicezoo.training.trainer import train


@pytest.fixture(scope="module")
def aew(shared):
    return shared / "corpora" / "arctic-aew"


def median_pitch(voice):
    leaves = voice.streams["pitch"].leaves
    return np.exp(np.median(leaves.mean[leaves.voiced > 0.5, 0]))


def test_five_sentences_bring_the_average_closer(aew, tmp_path):
    voice = train("adapt", aew, tmp_path / "aew", {"limit": 5, "credit": "Mine."}, jobs=1)
    base, corpus = voicezoo.load("average"), read_corpus(aew)
    held_out = replace(corpus, recordings=corpus.recordings[-3:])
    before, after = (evaluate(Run(), each, held_out) for each in (base, voice))
    assert after.mcd < before.mcd - 0.1
    assert after.f0_rmse < before.f0_rmse
    assert voice.monophones.phones == base.monophones.phones
    assert {*base.card.credit, "Mine."} < set(voice.card.credit)
    assert not voice.card.figures


def test_an_imported_voice_can_be_the_base(aew, program, tmp_path):
    path = program(
        "/usr/share/festival/voices/us/cmu_us_slt_arctic_hts/hts/cmu_us_slt_arctic_hts.htsvoice"
    )
    parameters = {"limit": 5, "base": path, "transform": "cmllr", "classes": 2}
    voice = train("adapt", aew, tmp_path / "aew", parameters, jobs=1)
    assert 90 < median_pitch(voice) < 135 < median_pitch(voicezoo.load(path))
    assert len(voice.monophones.phones) >= 40
    assert 0.05 < np.abs(voice.say("Now she sounds like him.").samples).max() <= 1


@pytest.mark.parametrize(
    ("card", "parameters", "message"),
    [
        ({"language": "ja", "labels": "hts-japanese"}, {}, "needs hts-japanese labels"),
        ({"labels": "phones"}, {}, "needs phones labels"),
        ({}, {"language": "ja"}, "speaks en, and the corpus ja"),
        ({}, {"language": "de"}, "do not seem to be in the language 'de'"),
        ({"states": 3}, {}, "3 states"),
        ({"streams": {"pitch": StreamCard(windows=((1.0,),))}}, {}, "pitch stream .* windows"),
    ],
)
def test_a_base_that_does_not_fit_is_refused(aew, tmp_path, card, parameters, message):
    base = voicezoo.load("average")
    base = replace(base, card=base.card.model_copy(update=card))
    with pytest.raises(VoicezooError, match=message):
        train("adapt", aew, tmp_path / "voice", {"base": base, **parameters}, jobs=1)
    assert not (tmp_path / "voice").exists()


def test_labels_of_another_dialect_are_refused(shared, tmp_path):
    with pytest.raises(VoicezooError, match="needs hts-english labels, and the corpus has phones"):
        train("adapt", shared / "corpora" / "emodb", tmp_path / "voice", {"limit": 1}, jobs=1)


def test_an_average_needs_two_speakers(aew, tmp_path):
    with pytest.raises(VoicezooError, match="at least two speakers"):
        train("average", aew, tmp_path / "voice", jobs=1)


def test_an_average_lies_between_its_speakers_on_any_number_of_workers(aew, shared, tmp_path):
    sources = [aew, shared / "corpora" / "arctic-slt"]
    one, two = (train("average", sources, tmp_path / "v", {"limit": 5}, jobs=n) for n in (1, 2))
    assert 125 < median_pitch(one) < 170
    assert one.card.files == two.card.files
