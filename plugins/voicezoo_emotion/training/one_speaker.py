"""The paper's MRHSMM (1–5): a whole voice, with a regression matrix at every leaf."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from voicezoo.plugin import (
    PITCH,
    VOICING,
    Floats,
    Forest,
    Gaussians,
    Layout,
    Offsets,
    Term,
    Tied,
    Voice,
    VoiceCard,
)
from voicezoo.training import (
    LEAST_OCCUPANCY,
    Dataset,
    Example,
    Moments,
    Regression,
    Residuals,
    Run,
    example_variances,
    gaussian_statistics,
    global_variance,
    grow,
    mdl_penalty,
    monophones,
    pool,
    question_set,
    tie,
    voice_fields,
)
from voicezoo_emotion.training.expectation import (
    Design,
    Estimate,
    Group,
    expect,
    less,
    variance_offsets,
)
from voicezoo_emotion.training.spaces import Fitted
from voicezoo_emotion.training.styles import Vector

Terms = dict[str, tuple[Term, ...]]

_PRIOR = 0.5
"""What a node borrows from its parent, as a share of the smallest leaf: a style may be absent."""


def regressors(design: Design) -> Floats:
    """ξ of (5), for each row."""
    return np.column_stack([np.ones(len(design.vectors)), design.vectors]).astype(np.float32)


def regression_score(sums: Floats, size: int, columns: int) -> Floats:
    """The log likelihood of nodes that each have their own regression matrix and variances.

    `sums` is nodes × (frames, count, Σo², Σξξ', Σξo'), of standardised observations.
    """
    frames, count = np.maximum(sums[:, 0], 1e-6), np.maximum(sums[:, 1], 1e-6)
    squares, gram, right = np.split(sums[:, 2:], [size, size + columns**2], axis=1)
    ridge = (0.1 + 1e-4 * count)[:, None, None] * np.eye(columns)
    gram = gram.reshape(-1, columns, columns) + ridge
    right = right.reshape(-1, columns, size)
    explained = (right * (np.linalg.inv(gram) @ right)).sum(axis=1)
    variance = np.maximum((squares - explained) / count[:, None], 0.01)
    unvoiced = np.maximum(frames - count, 1e-6)
    spaces = count * np.log(count / frames) + unvoiced * np.log(unvoiced / frames)
    return spaces - 0.5 * count * np.log(variance).sum(axis=1)


def grow_forest(run: Run, name: str, moments: Moments, design: Design, mdl: float) -> Forest:
    """Trees that know about the regression: a split gains nothing by parting the styles."""
    xi, size = regressors(design), moments.total.shape[-1]
    columns = xi.shape[1]

    def tree(state: int) -> Forest:
        plain = gaussian_statistics(moments[:, state])
        total, squares = np.split(plain[:, 2:], 2, axis=1)
        gram = plain[:, 1, None, None] * xi[:, :, None] * xi[:, None]
        parts = plain[:, :2], squares, gram, xi[:, :, None] * total[:, None]
        contexts = len(design.answers)
        sums = np.hstack([pool(p, design.context, contexts).reshape(contexts, -1) for p in parts])
        penalty = mdl_penalty((columns + 1) * size, plain[:, 0].sum(), mdl)
        score = partial(regression_score, size=size, columns=columns)
        return grow(design.answers, sums, score, penalty, LEAST_OCCUPANCY[name] * columns / 2)

    return Forest.join(run.threads(tree, range(moments.count.shape[1]), "Clustering"))


def _regress(count: Floats, total: Floats, forest: Forest, design: Design, prior: float) -> Term:
    """H = (Σγ o ξ')(Σγ ξ ξ')⁻¹ at each leaf. Its variances are one leaf's, so they cancel."""
    xi, residuals = regressors(design), Residuals(count, total, np.ones(total.shape[-1]))
    regression = Regression(residuals, xi, np.arange(xi.shape[1]), design.answers, design.context)
    return regression.fit(forest, prior, design.speech)


def _styles_of(term: Term) -> Term:
    return Term(term.forest, term.axes[:-1], term.values[:, 1:], term.average[:, 1:])


def maximise(name: str, moments: Moments, forest: Forest, design: Design) -> tuple[Tied, Terms]:
    """The M-step of one stream: the neutral Gaussians, and the styles' offsets."""
    prior, answers = _PRIOR * LEAST_OCCUPANCY[name], design.answers[design.context]
    whole = moments.overall()
    centre = (whole.total / np.maximum(whole.count, 1e-9)).astype(np.float32)
    centred = moments.total - moments.count[..., None] * centre
    term = _regress(moments.count, centred, forest, design, prior)
    styles = _styles_of(term)
    terms: Terms = {name: (styles,)}
    mean = term.values[:, 0] + centre
    styled = styles.at(answers, design.vectors)
    neutral = tie(name, forest, answers, less(moments, styled), 1.0).leaves
    voiced = None
    if name == PITCH:
        voicing = _regress(moments.frames, moments.count[..., None], forest, design, prior / 5)
        terms[VOICING], voiced = (_styles_of(voicing),), voicing.values[:, 0, 0].clip(0, 1)
    return Tied(forest, Gaussians(mean, neutral.variance, voiced, neutral.occupancy)), terms


def train_one_speaker(
    run: Run,
    dataset: Dataset,
    styles: tuple[str, ...],
    vectors: Mapping[str, Vector],
    mdl: float,
    question_file: Path | None,
) -> tuple[Voice, Fitted, Sequence[Example]]:
    groups = {name: Group(vector) for name, vector in vectors.items()}

    def step(
        old: Estimate | None, examples: Sequence[Example], regrow: bool
    ) -> tuple[Estimate, Sequence[Example]]:
        statistics = expect(run, examples, groups, old)
        phones = monophones(statistics)
        questions = old.voice.questions if old else question_set(dataset, phones, question_file)
        design, streams = Design.of(statistics, questions), {}
        terms: Terms = {}
        for name, moments in statistics.streams.items():
            kept = old.voice.streams[name].forest if old and not regrow else None
            forest = kept or grow_forest(run, name, moments, design, mdl)
            streams[name], own = maximise(name, moments, forest, design)
            terms |= own
        card = VoiceCard(**voice_fields(dataset, streams))
        offsets = Offsets(styles, Layout.of(card), questions, terms)
        voice = Voice(card, questions, streams, {}, phones)
        return Estimate(voice, offsets, groups), statistics.examples

    estimate, examples = run.stage("Least squares", partial(step, None, dataset.examples, True))
    for name in ("Re-estimation", "Re-clustering", "Re-estimation"):
        work = partial(step, estimate, examples, name == "Re-clustering")
        estimate, examples = run.stage(name, work)

    sentences = list(run.map(example_variances, None, examples, "Global variance"))
    xi = np.array([(1, *vectors[example.recording.id]) for example in examples])
    gv = {name: each[1:] for name, each in variance_offsets(sentences, xi).items()}
    neutral = [
        {name: variance / np.exp(row[1:] @ gv[name]) for name, variance in sentence.items()}
        for sentence, row in zip(sentences, xi, strict=True)
    ]
    voice = replace(estimate.voice, gv=global_variance(neutral))
    fitted = Fitted.over(examples, voice.streams, replace(estimate.offsets, gv=gv))
    return voice, fitted, examples
