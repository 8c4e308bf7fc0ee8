from voicezoo.testing import tiny_corpus, tiny_voice


def inputs(folder):
    corpus = tiny_corpus(folder / "corpus", 3, speakers=2, emotions=["neutral", "happy"])
    tiny_voice(165, 1.07).save(folder / "base")
    return [corpus], {"base": folder / "base"}
