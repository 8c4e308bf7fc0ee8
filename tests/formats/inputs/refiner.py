from voicezoo.testing import tiny_corpus
from voicezoo.training import train


def inputs(folder):
    corpus = tiny_corpus(folder / "corpus", 6)
    train("hsmm", corpus, folder / "voice", jobs=1)
    return [corpus], {"voice": folder / "voice", "steps": 6, "width": 16}
