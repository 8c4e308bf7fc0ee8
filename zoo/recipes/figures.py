"""Put measured figures in a model's card: `python figures.py MODEL_FOLDER NAME=VALUE...`."""

import copy
import sys

import voicezoo
from voicezoo.plugin import parse_pairs

if __name__ == "__main__":
    folder, *pairs = sys.argv[1:]
    model = copy.copy(voicezoo.load(folder))
    figures = {name: float(value) for name, value in parse_pairs(pairs, "a figure").items()}
    card = model.card.model_copy(update={"figures": model.card.figures | figures})
    object.__setattr__(model, "card", card)
    model.save(folder)
