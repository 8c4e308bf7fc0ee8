"""From a voice's contents to the bytes of an .htsvoice file."""

import re

import numpy as np

from voicezoo.plugin import Tied
from voicezoo_hts.contents import NOTICE, Contents
from voicezoo_hts.treetext import quoted, write_trees

_LONGEST_COMMENT = 900
"""hts_engine reads each header line into a buffer of 1,024 bytes."""


def serialise(contents: Contents) -> bytes:
    data, positions = bytearray(), []
    for key, blocks in _sections(contents).items():
        spans = []
        for block in blocks:
            spans.append(f"{len(data)}-{len(data) + len(block) - 1}")
            data += block
        positions.append(f"{key}:{','.join(spans)}")
    data += b"".join(
        NOTICE + notice.encode(errors="replace") + b"\n" for notice in contents.notices
    )
    return "\n".join([*_header(contents), "[POSITION]", *positions, "[DATA]\n"]).encode() + data


def _header(contents: Contents) -> list[str]:
    comment = " ".join(contents.comment.split()).encode()[:_LONGEST_COMMENT]
    lines = [
        "[GLOBAL]",
        "HTS_VOICE_VERSION:1.0",
        f"SAMPLING_FREQUENCY:{contents.rate}",
        f"FRAME_PERIOD:{contents.frame_shift}",
        f"NUM_STATES:{contents.states}",
        f"NUM_STREAMS:{len(contents.streams)}",
        f"STREAM_TYPE:{','.join(stream.kind for stream in contents.streams)}",
        f"FULLCONTEXT_FORMAT:{contents.label_format}",
        "FULLCONTEXT_VERSION:1.0",
        f"GV_OFF_CONTEXT:{quoted(contents.gv_off)}",
        f"COMMENT:{comment.decode(errors='ignore')}",
        "[STREAM]",
    ]
    for stream in contents.streams:
        fields = {
            "VECTOR_LENGTH": stream.size,
            "IS_MSD": int(stream.model.leaves.voiced is not None),
            "NUM_WINDOWS": len(stream.windows),
            "USE_GV": int(stream.gv is not None),
            "OPTION": ",".join(f"{key}={value}" for key, value in stream.options.items()),
        }
        lines += [f"{key}[{stream.kind}]:{value}" for key, value in fields.items()]
    return lines


def _sections(contents: Contents) -> dict[str, list[bytes]]:
    questions = _named_plainly(contents)
    sections = {}

    def add(pdf_key: str, tree_key: str, tied: Tied, prefix: str) -> None:
        text, orders = write_trees(tied.forest, questions, prefix)
        leaves = tied.leaves[np.concatenate(orders)]
        parts = [part for part in (leaves.mean, leaves.variance, leaves.voiced) if part is not None]
        counts = np.array([len(order) for order in orders], "<u4")
        sections[pdf_key] = [counts.tobytes() + np.column_stack(parts).astype("<f4").tobytes()]
        sections[tree_key] = [text.encode()]

    add("DURATION_PDF", "DURATION_TREE", contents.duration, "dur")
    for stream in contents.streams:
        kind = stream.kind
        sections[f"STREAM_WIN[{kind}]"] = [
            f"{len(window)} {' '.join(map(repr, window))}\n".encode() for window in stream.windows
        ]
        add(f"STREAM_PDF[{kind}]", f"STREAM_TREE[{kind}]", stream.model, kind.lower())
        if stream.gv:
            add(f"GV_PDF[{kind}]", f"GV_TREE[{kind}]", stream.gv, f"gv_{kind.lower()}")
    return sections


def _named_plainly(contents: Contents) -> list[tuple[str, tuple[str, ...]]]:
    """The questions, with names and patterns that hts_engine's tokeniser reads whole."""
    named: dict[str, tuple[str, ...]] = {}
    for name, patterns in contents.questions.items():
        plain = re.sub(r"[^\w<=>%+-]", "_", name, flags=re.ASCII)[:200] or "_"
        while plain in named:
            plain += "_"
        # No label holds a space, so this stands for a question that is never true.
        named[plain] = patterns or ("no label",)
    for pattern in {p for patterns in (*named.values(), contents.gv_off) for p in patterns}:
        if '"' in pattern or not pattern.isprintable():
            raise ValueError(f"an .htsvoice file cannot hold the pattern {pattern!r}")
    return list(named.items())
