from voicezoo.testing import tiny_corpus


def inputs(folder):
    return [tiny_corpus(folder / "corpus", 4)], {"iterations": 1}
