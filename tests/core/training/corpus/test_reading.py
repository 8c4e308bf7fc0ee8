import pytest

from voicezoo.errors import VoicezooError, VoicezooWarning
from voicezoo.training.corpus.reading import read_corpus

PHONES = "0 1000000 pau\n1000000 2000000 a\n"
WAVS = {"wav/a.wav": "", "wav/b.FLAC": ""}
ONE, TWO = 'Say "one".', "Two, then."


@pytest.fixture
def made(tmp_path):
    def make(files):
        for name, text in files.items():
            (tmp_path / "ann" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "ann" / name).write_text(text, encoding="utf-8")
        return tmp_path / "ann"

    return make


@pytest.mark.parametrize(
    ("layout", "files"),
    [
        (
            "festvox",
            {"etc/txt.done.data": f'(b "{TWO}")\n( a "Say \\"one\\"." )', "orig/a.wav": ""},
        ),
        ("ljspeech", {"metadata.csv": f'a|Say "1".|{ONE}\nb|{TWO}\n'}),
        ("ljspeech", {"mine.txt": f"/old/wavs/a.wav|{ONE}\nB.wav|{TWO}", "README.txt": "Hello"}),
        ("table", {"Metadata.csv": f'My voice\nFile;Transcript\nwav\\a.wav;{ONE}\nb;"{TWO}"\n'}),
        ("table", {"list.tsv": f"path\tsentence\na.wav\t{ONE}\nb.flac\t{TWO}\n", "x.csv": "a,b"}),
        (
            "table",
            {"m.jsonl": '{"audio":"a","text":"Say \\"one\\"."}\n{"audio":"b","text":"Two, then."}'},
        ),
        ("librispeech", {"wav/1-2.trans.txt": f"a {ONE}\nb {TWO}\n"}),
        ("beside", {"wav/a.txt": f"{ONE}\n", "wav/b.lab": TWO}),
        ("beside", {"txt/a.txt": ONE, "txt/b.txt": TWO, "wav/._a.wav": ""}),
    ],
)
def test_layouts(made, layout, files):
    root = made(WAVS | files)
    corpus = read_corpus(root)
    assert (corpus.layout, corpus.unlisted) == (layout, ())
    assert [(r.id.lower(), r.audio, r.text, r.labels, r.speaker) for r in corpus.recordings] == [
        ("a", root / "wav/a.wav", ONE, None, "ann"),
        ("b", root / "wav/b.FLAC", TWO, None, "ann"),
    ]


def test_a_table_by_name_with_speakers_missing_and_unlisted_audio(made):
    table = "file_name,text,Speaker ID,Emotion\nwav/a.wav,One,03,sad\nwav/c.wav,Two,03,happy\n"
    root = made(WAVS | {"other.csv": table, "metadata.csv": "", "speakers.csv": "speaker,sex\n3,f"})
    corpus = read_corpus(root / "other.csv")
    found = [(r.id, r.speaker, r.columns["emotion"]) for r in corpus.recordings]
    assert found == [("a", "03", "sad"), ("c", "03", "happy")]
    assert corpus.speakers["03"]["sex"] == "f"
    assert corpus.unlisted == (root / "wav/b.FLAC",)


def test_where_labels_come_from(made):
    labs = ["wav/a.lab", "labels/mono/b.lab", "labels/full/b.lab", "festival-labels/c.lab"]
    root = made(WAVS | dict.fromkeys(labs, PHONES) | {"metadata.csv": "a|A\nb|B\nc|C"})
    assert [r.labels for r in read_corpus(root).recordings] == [
        root / labs[0],
        root / labs[2],
        None,
    ]
    given = read_corpus(root, root / "festival-labels").recordings
    assert [(r.text, r.labels) for r in given] == [("A", None), ("B", None), ("C", root / labs[3])]


def test_namesakes_in_speakers_folders_stay_apart(made):
    audio = dict.fromkeys(["wav48/p1/1.wav", "wav48/p2/1.wav", "wav48/p3/1.wav"], "")
    corpus = read_corpus(made(audio | {"txt/p1/1.txt": "One", "txt/p2/1.txt": "Two"}))
    assert [(r.speaker, r.text) for r in corpus.recordings] == [("p1", "One"), ("p2", "Two")]
    assert [r.id for r in corpus.recordings] == ["wav48_p1_1", "wav48_p2_1"]
    corpus = read_corpus(made({"metadata.csv": "1|p2|Two words\nwav48/p3/1|p3|Three words"}))
    assert [r.audio.parent.name for r in corpus.recordings] == ["p2", "p3"]
    with pytest.raises(VoicezooError, match="could be"):
        read_corpus(made({"metadata.csv": "1|Which?"}))


def test_a_transcript_whose_audio_is_gone_is_kept(made):
    corpus = read_corpus(made({"a.wav": "", "a.txt": "A", "b.txt": "B", "README.txt": "Mine"}))
    assert [(r.audio.name, r.text) for r in corpus.recordings] == [("a.wav", "A"), ("b.wav", "B")]


def test_a_folder_of_corpora(made):
    files = {"wav/a.wav": "", "etc/txt.done.data": '( a "One" )'}
    root = made({f"{who}/{name}": text for who in "xy" for name, text in files.items()})
    (root / "x/loop").symlink_to(root)
    assert [(r.id, r.speaker) for r in read_corpus(root).recordings] == [("x_a", "x"), ("y_a", "y")]


def test_ids_are_safe_and_unique(made):
    names = ["../../up.wav", "a b", "a?b", "A_B", "..", "x" * 400, "-o"]
    root = made({"metadata.csv": "file,text\n" + "".join(f"{name},Hi\n" for name in names)})
    ids = [recording.id for recording in read_corpus(root).recordings]
    assert len({id.lower() for id in ids}) == len(names)
    for id in ids:
        assert id[0] not in ".-"
        (root / f"{id}.TextGrid").touch(exist_ok=False)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"notes.md": ""}, "no audio files"),
        (WAVS, "audio but no transcripts"),
        (WAVS | {"metadata.csv": "file,text\n"}, "is empty"),
        (WAVS | {"metadata.csv": "who,what\na,b\n"}, "no 'file_name' column"),
        (WAVS | {"metadata.csv": "file,words said\na,b\n"}, "no 'text' column"),
        (WAVS | {"x.txt": "a|One", "y.txt": "b|Two"}, r"several lists \(x.txt, y.txt\)"),
        (WAVS | {"etc/txt.done.data": '( a "One" )\n( b "Tw'}, "line 2"),
    ],
)
def test_errors(made, files, cause):
    with pytest.raises(VoicezooError, match=cause):
        read_corpus(made(files))


@pytest.mark.parametrize(
    ("name", "recordings", "speakers"),
    [("arctic-aew", 169, 1), ("crema-d", 1074, 20), ("emodb", 339, 10), ("speechocean", 560, 28)],
)
def test_real_corpora(shared, name, recordings, speakers):
    corpus = read_corpus(shared / "corpora" / name)
    assert sum(bool(r.text) and r.audio.is_file() for r in corpus.recordings) == recordings
    assert len({r.speaker for r in corpus.recordings}) == speakers


def test_many_files_in_a_code_page_give_one_warning(made):
    root = made(WAVS)
    for name in "ab":
        (root / f"wav/{name}.txt").write_text("Un café", encoding="cp1252")
    with pytest.warns(VoicezooWarning, match="and 1 more") as caught:
        assert [r.text for r in read_corpus(root).recordings] == ["Un café"] * 2
    assert len(caught) == 1
