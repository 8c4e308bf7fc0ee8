"""What a trainer imports. Each name is a promise: see docs/reference.md.

A name is imported when it is first used. Speaking never imports this package.
"""

from typing import TYPE_CHECKING

from voicezoo.exports import lazily

if TYPE_CHECKING:
    from voicezoo.training.adaptation.adapting import AdaptationSettings as AdaptationSettings
    from voicezoo.training.adaptation.adapting import Adapted as Adapted
    from voicezoo.training.adaptation.adapting import estimate_transforms as estimate_transforms
    from voicezoo.training.adaptation.adapting import refine as refine
    from voicezoo.training.adaptation.adapting import transforms_by_group as transforms_by_group
    from voicezoo.training.adaptation.bases import prepare_for as prepare_for
    from voicezoo.training.adaptation.speaker_adaptive import SPEAKER_SHARE as SPEAKER_SHARE
    from voicezoo.training.adaptation.speaker_adaptive import train_average as train_average
    from voicezoo.training.alignment.dataset import STANDARD_LEVEL as STANDARD_LEVEL
    from voicezoo.training.alignment.dataset import CorpusOptions as CorpusOptions
    from voicezoo.training.alignment.dataset import Dataset as Dataset
    from voicezoo.training.alignment.dataset import prepare as prepare
    from voicezoo.training.alignment.dataset import read_corpora as read_corpora
    from voicezoo.training.alignment.forward_backward import Band as Band
    from voicezoo.training.alignment.forward_backward import Posterior as Posterior
    from voicezoo.training.alignment.statistics import Expectation as Expectation
    from voicezoo.training.alignment.statistics import Moments as Moments
    from voicezoo.training.alignment.statistics import Statistics as Statistics
    from voicezoo.training.alignment.statistics import expectation as expectation
    from voicezoo.training.alignment.statistics import gather as gather
    from voicezoo.training.alignment.statistics import pool as pool
    from voicezoo.training.alignment.statistics import posterior as posterior
    from voicezoo.training.alignment.statistics import under_voice as under_voice
    from voicezoo.training.alignment.textgrids import write_textgrids as write_textgrids
    from voicezoo.training.corpus.audio import AUDIO_SUFFIXES as AUDIO_SUFFIXES
    from voicezoo.training.corpus.audio import audio_info as audio_info
    from voicezoo.training.corpus.examples import Example as Example
    from voicezoo.training.corpus.examples import Observations as Observations
    from voicezoo.training.corpus.features import Features as Features
    from voicezoo.training.corpus.features import features_of as features_of
    from voicezoo.training.corpus.files import FileIndex as FileIndex
    from voicezoo.training.corpus.files import walk as walk
    from voicezoo.training.corpus.reading import Corpus as Corpus
    from voicezoo.training.corpus.reading import Recording as Recording
    from voicezoo.training.corpus.reading import read_corpus as read_corpus
    from voicezoo.training.estimation.building import question_set as question_set
    from voicezoo.training.estimation.building import voice_fields as voice_fields
    from voicezoo.training.estimation.calibration import calibrate as calibrate
    from voicezoo.training.estimation.clustering import gaussian_statistics as gaussian_statistics
    from voicezoo.training.estimation.clustering import grow as grow
    from voicezoo.training.estimation.clustering import mdl_penalty as mdl_penalty
    from voicezoo.training.estimation.evaluation import sentence_errors as sentence_errors
    from voicezoo.training.estimation.evaluation import summarise as summarise
    from voicezoo.training.estimation.maximisation import LEAST_OCCUPANCY as LEAST_OCCUPANCY
    from voicezoo.training.estimation.maximisation import cluster as cluster
    from voicezoo.training.estimation.maximisation import example_variances as example_variances
    from voicezoo.training.estimation.maximisation import global_variance as global_variance
    from voicezoo.training.estimation.maximisation import monophones as monophones
    from voicezoo.training.estimation.maximisation import tie as tie
    from voicezoo.training.estimation.maximisation import variance_floor as variance_floor
    from voicezoo.training.estimation.offsets import Regression as Regression
    from voicezoo.training.estimation.offsets import Residuals as Residuals
    from voicezoo.training.estimation.recipe import train_voice as train_voice
    from voicezoo.training.estimation.shared_clustering import grow_shared as grow_shared
    from voicezoo.training.loops import compiled_loop as compiled_loop
    from voicezoo.training.run import Run as Run
    from voicezoo.training.run import cache_folder as cache_folder
    from voicezoo.training.trainer import Trainer as Trainer
    from voicezoo.training.trainer import TrainerOptions as TrainerOptions
    from voicezoo.training.trainer import train as train
else:
    __getattr__, __dir__ = lazily(__name__)
