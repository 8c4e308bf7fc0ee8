from voicezoo.testing import tiny_voice


def inputs(folder):
    tiny_voice().save(folder / "low")
    tiny_voice(210, 1.15).save(folder / "high")
    return [folder / "low", folder / "high"], {"weights": "0.7,0.3"}
