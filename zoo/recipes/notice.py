"""Add notices to a finished model: `python notice.py MODEL_FOLDER SOURCE...`.

A source is a text file, a corpus that has a COPYING or LICENSE, or another model.
"""

import sys
from pathlib import Path

import voicezoo
from voicezoo.plugin import ModelFolder, read_notices


def notices_of(source: str) -> tuple[str, ...]:
    path = Path(source)
    if path.exists() and not ModelFolder(path).has_card():
        return read_notices(path)
    return voicezoo.load(source).card.notices


if __name__ == "__main__":
    folder, *sources = sys.argv[1:]
    notices = [notice for source in sources for notice in notices_of(source)]
    ModelFolder(Path(folder)).add_notices(notices)
