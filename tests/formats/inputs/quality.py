from voicezoo.formats.tables import write_table
from voicezoo.testing import tiny_corpus, tiny_voice


def inputs(folder):
    corpus = tiny_corpus(folder / "corpus", 2, speakers=4)
    tiny_voice(165, 1.07).save(folder / "base")
    rows = [("s1", 1, 0.2), ("s2", -1, 0.6), ("s3", 1, -0.4), ("s4", -1, None)]
    write_table(folder / "ratings.csv", ("speaker", "gender", "brightness"), rows)
    return [corpus], {"ratings": folder / "ratings.csv", "base": folder / "base"}
