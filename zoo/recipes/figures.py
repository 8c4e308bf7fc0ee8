"""Put measured figures in a model's card: `python figures.py MODEL_FOLDER NAME=VALUE...`."""

import sys

import voicezoo
from voicezoo.plugin import parse_pairs

if __name__ == "__main__":
    folder, *pairs = sys.argv[1:]
    model = voicezoo.load(folder)
    figures = {name: float(value) for name, value in parse_pairs(pairs, "a figure").items()}
    model.described(figures=model.card.figures | figures).save(folder)
