"""Getting a base voice and a corpus ready for each other."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.acoustics import LOWPASS, PITCH
from voicezoo.hsmm.labels import IPA, borrows, dialect_of, family
from voicezoo.hsmm.mlpg import WINDOWS
from voicezoo.hsmm.trees import Tied
from voicezoo.models.voice import Voice
from voicezoo.speaking.languages import front_end_for, language_code, main_language, reader_of
from voicezoo.training.adaptation.crossing import borrowed_monophones, crossed
from voicezoo.training.alignment.dataset import CorpusOptions, Dataset, has_labels, prepare
from voicezoo.training.corpus.examples import STATES
from voicezoo.training.corpus.features import analyser
from voicezoo.training.corpus.reading import Corpus
from voicezoo.training.run import Run

_LOWEST_PITCH = np.log(20.0)
_MOST_RECORDINGS = 200


def prepare_for(
    run: Run, corpus: Corpus, options: CorpusOptions, base: Voice
) -> tuple[Voice, Dataset]:
    """`prepare`, in the base's acoustic space and aligned by it; and the base, fit to adapt.

    A base in another language comes back in the corpus's, by way of its nearest phones.
    """
    _check_structure(base)
    card, space = base.card, base.card.space
    code = (
        language_code if card.labels == IPA and not has_labels(corpus, options) else main_language
    )
    spoken = options.language or card.language
    crossing = card.language != "und" and code(card.language) != code(spoken)
    if crossing:
        phones = _foreign_phones(corpus, options, base)
    else:
        _check_labels(corpus, options, base)
    base = _with_pitch_everywhere(base)
    # Recordings are aligned by the trees alone: their ends are trimmed, and hold no sentence gap.
    base = replace(base, card=card.model_copy(update={"pauses": None}))
    with suppress(VoicezooError):  # trees that name no phones leave alignment to a flat start
        base = replace(base, monophones=base.phone_models)
    if not space.aperiodicity_hertz:
        bands = analyser().space(space.rate).aperiodicity_hertz
        space = space.model_copy(update={"aperiodicity_hertz": bands})
    if crossing:
        dataset = prepare(run, corpus, options, space, borrowed_monophones(base, phones))
        run.tell(f"{card.name!r} speaks {card.language}: starting from its nearest phones")
        return run.stage("Nearest phones", lambda: crossed(run, base, dataset)), dataset
    if card.language != "und":
        options = options.model_copy(update={"language": card.language})
    return base, prepare(run, corpus, options, space, base.monophones)


def _foreign_phones(corpus: Corpus, options: CorpusOptions, base: Voice) -> set[str]:
    """The phones of a corpus in another language than the base's, if the base can take them."""
    card, texts = base.card, [each.text for each in corpus.recordings if each.text]
    can = borrows(IPA, card.labels) and not has_labels(corpus, options)
    if not can or (front_end := front_end_for(options.language)).labels != IPA:
        raise VoicezooError(
            f"the base {card.name!r} speaks {card.language}, and the corpus {options.language}"
        )
    phones: set[str] = set()
    for text in texts[:: 1 + len(texts) // _MOST_RECORDINGS]:
        with suppress(VoicezooError):  # the corpus check reports it
            phones.update(p for word in front_end.transcribe(text[:1000], {}) for p in word.phones)
    return phones


def _check_structure(base: Voice) -> None:
    card = base.card
    if card.states != STATES:
        raise VoicezooError(
            f"the base {card.name!r} has {card.states} states in a phone; adaptation needs {STATES}"
        )
    for name, stream in card.streams.items():
        if name != LOWPASS and stream.windows != WINDOWS:
            raise VoicezooError(
                f"the {name} stream of the base {card.name!r} does not have the usual static, "
                "delta and delta-delta windows, which adaptation needs"
            )
    if card.space.rate < 16000:
        raise VoicezooError(
            f"the base {card.name!r} is at {card.space.rate} Hz, and analysis needs at least 16000"
        )


def _check_labels(corpus: Corpus, options: CorpusOptions, base: Voice) -> None:
    """Find out before any analysis whether the base can read the corpus's labels."""
    card = base.card
    files = [recording.labels for recording in corpus.recordings if recording.labels]
    if not has_labels(corpus, options):
        if not reader_of(card.language, card.labels):
            raise VoicezooError(
                f"the base {card.name!r} needs {card.labels} labels, and the corpus has only text: "
                "give -p labels=FOLDER, or another base"
            )
        return
    labels: list[str] = []
    for file in files[:_MOST_RECORDINGS]:
        with suppress(VoicezooError):  # the corpus check reports it
            labels += read_labels(file).labels
    dialects = Counter(family(dialect_of(label)) for label in labels)
    if dialects and (dialect := dialects.most_common(1)[0][0]) != family(card.labels):
        raise VoicezooError(
            f"the base {card.name!r} needs {card.labels} labels, and the corpus has {dialect} ones"
        )


def _with_pitch_everywhere(base: Voice) -> Voice:
    """HTS gives a state that was never voiced ln F0 = 0, which would ruin a regression."""
    tied = base.streams[PITCH]
    leaves, blank = tied.leaves, tied.leaves.mean[:, :1] < _LOWEST_PITCH
    if not blank.any() or blank.all():
        return base
    mean, variance = (
        np.where(blank, np.median(part[~blank[:, 0]], axis=0), part)
        for part in (leaves.mean, leaves.variance)
    )
    mended = Tied(tied.forest, replace(leaves, mean=mean, variance=variance))
    return replace(base, streams={**base.streams, PITCH: mended})
