from voicezoo.testing import tiny_corpus


def inputs(folder):
    emotions = ("neutral", "happy", "angry", "sad")
    return [tiny_corpus(folder / "corpus", 4, speakers=2, emotions=emotions)], {}
