import numpy as np
import pytest

from voicezoo.errors import VoicezooError, VoicezooWarning
from voicezoo_quality.training.ratings import STREAMS, read_ratings
from voicezoo_quality.training.scores import completed, scores_for

ONE_CORPUS = dict.fromkeys("abcde", 0)


@pytest.fixture
def scores(tmp_path):
    def read(text, sources=ONE_CORPUS, **options):
        path = tmp_path / "ratings.csv"
        path.write_text(text.replace(" ", "\n"), "utf-8")
        ratings = read_ratings(path, sources)
        rated = {name: n for name, n in sources.items() if name in ratings.speakers}
        return scores_for(ratings, rated, STREAMS, **options)

    return read


def test_type_ii_scores_override_type_i_and_leave_other_streams_alone(scores):
    found = scores(
        "speaker,stream,Age,warmth a,,1, b,all,0, c,,-1, a,F0,.5, "
        "a,spectrum,,.2 b,spectrum,,-.4 c,spectrum,,.2",
        centre=False,
    )
    assert found.expressions == ("age", "warmth")
    assert found.streams["pitch"].tolist() == [[0.5, 0], [0, 0], [-1, 0]]
    assert found.streams["spectrum"].tolist() == [[1, 0.2], [0, -0.4], [-1, 0.2]]
    assert found.axes("duration").tolist() == [0]


def test_repeats_are_averaged_and_eleven_levels_are_scaled(scores):
    found = scores("speaker,age a,5 a,3 a,NA b,-2 c,-2")
    assert found.streams["pitch"][:, 0].tolist() == [1, -0.5, -0.5]


def test_scores_are_centred_in_each_corpus_and_small_corpora_go_together(scores):
    sources = dict(zip("abcdef", (0, 0, 0, 0, 1, 2), strict=True))
    found = scores("speaker,age a,1 b,1 c,.6 d,.6 e,-.1 f,-.7", sources)
    assert found.streams["pitch"][:, 0] == pytest.approx([0.2, 0.2, -0.2, -0.2, 0.3, -0.3])


def test_a_speaker_is_found_without_leading_zeros(scores):
    found = scores("speaker,age 1,1 ANN,-1", {"0001": 0, "Ann": 0, "10": 0})
    assert found.speakers == ("0001", "Ann")


def test_a_column_of_remarks_is_left_out(scores):
    with pytest.warns(VoicezooWarning, match="left out 'notes'"):
        assert scores("speaker,notes,age a,take2,1 b,,-1").expressions == ("age",)


def test_missing_scores_do_not_bias_the_regression():
    random = np.random.default_rng(0)
    true = random.multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], 4000)
    known = np.ones(true.shape, bool)
    known[::2, 1] = False
    filled = completed(true * known, known)
    assert np.linalg.lstsq(filled, true @ [0, 1])[0] == pytest.approx([0, 1], abs=0.08)
    assert np.linalg.lstsq(true * known, true @ [0, 1])[0][0] > 0.3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("speaker,x,y a,1,.3 b,0,.3 c,-1,.3", "of 'y' are constant"),
        ("speaker,x,y a,1, b,0, c,-1,", "of 'y' are constant or missing"),
        ("speaker,x,y,z a,1,1,-.5 b,0,1,0 c,-1,0,.5 d,0,0,0 e,1,.2,-.5", "'x', 'z' are collinear"),
        ("speaker,x,y,z a,1,0,1 b,0,1,1 c,-1,0,-1 d,0,0,0 e,.5,.2,.7", "'x', 'y', 'z' are coll"),
        ("speaker,x,y a,1,0 b,0,1", "2 speakers are too few to tell 'x', 'y' apart"),
        ("speaker,x a,1 bob,0 zed,1", "not in the corpus: 'bob', 'zed'; it has 'a'"),
        ("speaker,stream,x a,pich,1", "line 2: unknown stream 'pich'; did you mean 'pitch'"),
        ("speaker,x a,1 b,high", "line 3: x 'high' is not a number"),
        ("speaker,x a,1 ,0", "line 3: there are scores and no speaker"),
        ("speaker,x.y a,1 b,0", "'x.y' cannot name a slider"),
        ("speaker,stream a,all", "0 columns of scores"),
        ("speaker,x a, b,", "has no scores"),
    ],
)
def test_bad_ratings_are_named(scores, text, message):
    with pytest.raises(VoicezooError, match=message):
        scores(text)


def test_scores_that_differ_only_between_corpora_point_to_the_option(scores):
    sources = {name: n // 4 for n, name in enumerate("abcdefgh")}
    text = "speaker,gender " + " ".join(f"{name},{n}" for name, n in sources.items())
    with pytest.raises(VoicezooError, match=r"'gender' are constant.*centre=false"):
        scores(text, sources)
    assert scores(text, sources, centre=False).streams["pitch"].sum() == 4


def test_a_name_that_two_corpora_share_gets_both_spellings(scores):
    with pytest.raises(VoicezooError, match="write 'one_7', 'two_7'"):
        scores("speaker,x 7,1", {"one_7": 0, "two_7": 1})


def test_all_sliders_together_reach_as_far_as_the_median_speaker(scores):
    found = scores("speaker,stream,x,y a,,1, b,,-1, c,,0, a,pitch,,1 b,pitch,,.5", centre=False)
    sizes = (found.streams["pitch"] ** 2).sum(axis=1)
    assert sizes.tolist() == [2, 1.25, 0]
    assert found.span() == pytest.approx(np.eye(2) / 1.25)
