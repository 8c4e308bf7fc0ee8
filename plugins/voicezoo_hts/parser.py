"""From the bytes of an .htsvoice file to its contents. Every size is checked before it is used."""

import math
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from voicezoo.plugin import Forest, Gaussians, Tied, VoicezooError
from voicezoo_hts.contents import NOTICE, Contents, Stream
from voicezoo_hts.treetext import MOST_QUESTIONS, TreeReader, patterns_in

MOST_BYTES = 2**27
_MOST_HEADER_BYTES = 2**16
_MOST_TEXT_BYTES = 2**24
_MOST_NOTICE_BYTES = 2**20
_MOST_STATE_FRAMES = 5000
_LARGEST_MEAN = 1e4


def read_contents(path: Path) -> Contents:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise VoicezooError(f"cannot read {path}: it is not a file")
        if status.st_size > MOST_BYTES:
            raise VoicezooError(f"{path} is over the limit of {MOST_BYTES >> 20} MB for a voice")
        data = path.read_bytes()
    except OSError as error:
        raise VoicezooError(f"cannot read {path}: {error.strerror}") from error
    return parse(data, str(path))


def parse(data: bytes, name: str) -> Contents:
    if not data.removeprefix(b"\xef\xbb\xbf")[:100].lstrip().startswith(b"[GLOBAL]"):
        why = "is a Git LFS pointer" if data.startswith(b"version https:") else "lacks [GLOBAL]"
        raise VoicezooError(f"{name} is not an HTS voice: it {why if data else 'is empty'}")
    with explained(name):
        return _Parser(data).contents()


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Report a ValueError as damage, and a NotImplementedError as a kind that we do not play."""
    try:
        yield
    except NotImplementedError as error:
        raise VoicezooError(f"{name} is a kind of voice that is not supported: {error}") from error
    except ValueError as error:
        raise VoicezooError(f"{name} is damaged: {error}") from error


class _Parser:
    def __init__(self, data: bytes) -> None:
        mark = data.find(b"\n[DATA]", 0, _MOST_HEADER_BYTES)
        if mark < 0 or (end := data.find(b"\n", mark + 1, mark + 10)) < 0:
            raise ValueError("its header never reaches [DATA]; is it cut short?")
        pairs = (line.partition(":") for line in data[:mark].decode(errors="replace").split("\n"))
        self.header = {key.strip(): value.strip() for key, _, value in pairs}
        self.data = memoryview(data)[end + 1 :]
        self.trees = TreeReader()
        self.end = 0
        """How far into the data the sections read so far reach."""

    def contents(self) -> Contents:
        if (version := self.text("HTS_VOICE_VERSION")) != "1.0":
            raise NotImplementedError(f"it is in version {version[:20]!r} of the format, not 1.0")
        rate = self.number("SAMPLING_FREQUENCY", 4000, 192_000)
        shift = self.number("FRAME_PERIOD", 8, 4800)
        states = self.number("NUM_STATES", 1, 32)
        kinds = [kind.strip() for kind in self.text("STREAM_TYPE").split(",")]
        if len(kinds) != self.number("NUM_STREAMS", 1, 16):
            raise ValueError("NUM_STREAMS and STREAM_TYPE disagree")
        if len(kinds) not in (2, 3):
            listed = ", ".join(kinds)[:60]
            raise NotImplementedError(f"it has {len(kinds)} streams ({listed}), not 2 or 3")
        duration = self.model("DURATION_PDF", "DURATION_TREE", 1, states)
        if duration.leaves.mean.max() > _MOST_STATE_FRAMES:
            raise ValueError(f"in DURATION_PDF, a state lasts over {_MOST_STATE_FRAMES} frames")
        streams = tuple(self.stream(kind, states) for kind in kinds)
        return Contents(
            rate,
            shift,
            self.header.get("FULLCONTEXT_FORMAT", ""),
            patterns_in(self.header.get("GV_OFF_CONTEXT", "")),
            self.header.get("COMMENT", ""),
            self.trees.questions,
            duration,
            streams,
            self.notices(),
        )

    def notices(self) -> tuple[str, ...]:
        """To be read last, once the end of the data is known."""
        _, *texts = bytes(self.data[self.end : self.end + _MOST_NOTICE_BYTES]).split(NOTICE)
        return tuple(text.decode(errors="replace").rstrip() for text in texts)

    def stream(self, kind: str, states: int) -> Stream:
        size = self.number(f"VECTOR_LENGTH[{kind}]", 1, 256)
        windows = tuple(map(_window, self.sections(f"STREAM_WIN[{kind}]")))
        if len(windows) != self.number(f"NUM_WINDOWS[{kind}]", 1, 8):
            raise ValueError(f"NUM_WINDOWS[{kind}] and STREAM_WIN[{kind}] disagree")
        msd = bool(self.number(f"IS_MSD[{kind}]", 0, 1))
        keys = f"STREAM_PDF[{kind}]", f"STREAM_TREE[{kind}]"
        model = self.model(*keys, states, size * len(windows), msd)
        gv = None
        if self.number(f"USE_GV[{kind}]", 0, 1):
            gv = self.model(f"GV_PDF[{kind}]", f"GV_TREE[{kind}]", 1, size)
            if gv.leaves.mean.min() < 0:
                raise ValueError(f"in GV_PDF[{kind}], a variance is negative")
        pairs = (pair.partition("=") for pair in self.header.get(f"OPTION[{kind}]", "").split(","))
        return Stream(kind, windows, model, gv, {k.strip(): v for k, _, v in pairs if k})

    def model(self, pdf_key: str, tree_key: str, trees: int, size: int, msd: bool = False) -> Tied:
        """A PDF section counts each tree's leaves, then gives their means, variances and weight."""
        block, width = self.sections(pdf_key)[0], 2 * size + msd
        counts = np.frombuffer(block[: 4 * trees], "<u4").tolist() if len(block) > 4 * trees else []
        if not counts or 0 in counts or len(block) != 4 * (trees + sum(counts) * width):
            raise ValueError(f"{pdf_key} is not the size that its counts and the header give")
        rows = np.frombuffer(block[4 * trees :], "<f4").reshape(-1, width)
        mean, variance = (rows[:, at : at + size].astype(np.float32) for at in (0, size))
        voiced = rows[:, -1].astype(np.float32) if msd else None
        if not (np.isfinite(rows).all() and max(mean.max(), -mean.min()) <= _LARGEST_MEAN):
            raise ValueError(f"in {pdf_key}, a number is absurdly large or not a number")
        if variance.min() < 0:
            raise ValueError(f"in {pdf_key}, a variance is negative")
        return Tied(self.forest(tree_key, counts), Gaussians(mean, variance, voiced))

    def forest(self, key: str, counts: list[int]) -> Forest:
        if counts == [1] and not self.header.get(key):
            return Forest.stumps(1)
        if len(block := self.sections(key)[0]) > _MOST_TEXT_BYTES:
            raise ValueError(f"{key} is over the limit of {_MOST_TEXT_BYTES >> 20} MB")
        try:
            trees = self.trees.read(str(block, "utf-8", "replace"))
            if sorted(trees) != list(range(2, 2 + len(counts))):
                raise ValueError("there is not one tree for each state")
            for tree, count in zip(trees.values(), counts, strict=True):
                tree.check(MOST_QUESTIONS, count)
                if tree.size < count:
                    raise ValueError("a tree has lost a leaf")
        except ValueError as error:
            raise ValueError(f"in {key}, {error}") from error
        joined = Forest.join(list(trees.values()))
        return replace(joined, roots=joined.roots[np.argsort(list(trees))])

    def text(self, key: str) -> str:
        if not self.header.get(key):
            raise ValueError(f"its header lacks {key[:40]}")
        return self.header[key]

    def number(self, key: str, low: int, high: int) -> int:
        text = self.text(key)
        whole = text.removesuffix(".0")  # as some of the HTS demo's scripts write it
        if not (whole.isdecimal() and len(whole) < 10 and low <= int(whole) <= high):
            raise ValueError(f"{key} is {text[:20]!r}, not a whole number from {low} to {high}")
        return int(whole)

    def sections(self, key: str) -> list[memoryview]:
        """The bytes that a position such as `0-5,6-20` names."""
        found = []
        for span in self.text(key).split(","):
            first, _, last = span.strip().partition("-")
            if not (first.isdecimal() and last.isdecimal() and len(span) < 30):
                raise ValueError(f"{key} is not a range of bytes")
            if int(last) >= len(self.data):
                raise ValueError(f"{key} runs past the end of the file; is it cut short?")
            found.append(self.data[int(first) : int(last) + 1])
            self.end = max(self.end, int(last) + 1)
        return found


def _window(block: memoryview) -> tuple[float, ...]:
    """A count, then that many weights."""
    try:
        count, *weights = map(float, bytes(block[:1000]).split())
    except ValueError:
        count, weights = -1, []
    if not weights or count != len(weights) or not all(math.fabs(w) < 1e3 for w in weights):
        raise ValueError("a window is not a count followed by that many weights")
    return tuple(weights)
