from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from voicezoo.hsmm.modulation import sharpen
from voicezoo.hsmm.pauses import inner_pauses
from voicezoo.testing import tiny_corpus, tiny_voice
from voicezoo.training import CorpusOptions, Run, calibrate, prepare, read_corpora, train_voice
from voicezoo.training.estimation.calibration import _Pair, gain_limits, postfilter_boost, said
from voicezoo.training.estimation.pauses import learn_pauses


def planted(boost, gain):
    noise = np.random.default_rng(0).normal(size=(30, 400, 4))
    smooth = gaussian_filter1d(noise, 5, axis=1)
    return [_Pair(gain * sharpen(each.T, boost).T, each, np.ones(400, bool)) for each in smooth]


@pytest.mark.parametrize("boost", [0, 0.45, 1.2])
def test_two_thirds_of_a_planted_postfilter_is_found(boost):
    assert postfilter_boost(planted(boost, 2)) == pytest.approx(2 / 3 * boost, abs=0.08)


def test_the_limits_lie_around_a_planted_gain():
    gains = np.array([1, 1.5, 2, 3])
    pairs = planted(0.5, gains)
    target = np.median([pair.recorded.var(axis=0) for pair in pairs], axis=0)
    least, most = np.transpose(gain_limits(pairs, 0.5, target))
    assert ((0.85 * gains < least) & (least < gains) & (gains < most) & (most < 1.15 * gains)).all()


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    corpus, options = tiny_corpus(tmp_path_factory.mktemp("calibration"), 12), CorpusOptions()
    return train_voice(Run(), prepare(Run(), read_corpora([str(corpus)], options), options))


def spoilt(voice, name, change):
    tied = voice.streams[name]
    leaves = replace(tied.leaves, mean=change(tied.leaves.mean))
    return replace(voice, streams={**voice.streams, name: replace(tied, leaves=leaves)})


def test_a_planted_fault_of_level_and_tilt_is_undone(trained):
    voice, examples = trained
    fault = np.zeros(voice.streams["spectrum"].leaves.mean.shape[1])
    fault[:2] = 0.5, -0.4
    both = voice, spoilt(voice, "spectrum", lambda mean: mean + fault)
    sound, mended = (said(calibrate(Run(), each, examples), examples[0]) for each in both)
    left = (mended["spectrum"] - sound["spectrum"])[examples[0].speaking()].mean(axis=0)
    assert np.abs(left[:2]).max() < 0.15


def test_a_voice_that_is_too_noisy_is_given_the_recordings_noise(trained):
    voice, examples = trained
    mended = calibrate(Run(), spoilt(voice, "aperiodicity", lambda mean: mean / 2), examples)
    ours, recorded = said(mended, examples[0]), examples[0].tracks()
    at_3_khz = [np.median(t["aperiodicity"][t["pitch"][:, 0] > 0, 2]) for t in (ours, recorded)]
    assert at_3_khz[0] == pytest.approx(at_3_khz[1], rel=0.3)
    assert 0.8 < ours["noise_cut"].max() / tiny_voice().usual_pitch < 1


def test_planted_pauses_are_recovered_and_unseen_kinds_keep_their_usual_length(trained):
    def pausing(example):
        durations = example.durations.copy()
        for pause in inner_pauses(example.utterance):
            durations[pause.phone] = 0, 0, round(0.5 * pause.size**0.6 / 0.005), 0, 0
        return replace(example, durations=durations)

    pauses = learn_pauses([*map(pausing, trained[1])] * 2000)
    assert (pauses.seconds["comma"], pauses.growth) == pytest.approx((0.5, 0.6), rel=0.15)
    assert pauses.seconds["sentence"] == 0.65
