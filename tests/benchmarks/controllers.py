"""What each controller adds to the cost of speaking, once loaded."""

import math

import numpy as np
from bench import Result, prompts, require

import voicezoo
from voicezoo import registry

CONTROLLERS = {
    "prosody": ({"prosody.pitch": 2, "prosody.volume": -3}, math.inf),
    "emotion": ({"emotion.happy": 1.0}, 1.25),
    "quality": ({"quality.age": -0.5, "quality.brightness": 0.5}, 1.4),
    "blend": ({"blend.emotion": "happy"}, math.inf),
    "articulation": ({"articulation.tongue_height": 0.5}, 3),
}
"""The controls to time, and the most that a second of speech may cost over a plain one."""


def costs(bench):
    voice, text = voicezoo.load("slt"), prompts(30)
    plain, settings = voice.say(text), {}
    for name in filter(registry.offered("controllers").__contains__, CONTROLLERS):
        controls = CONTROLLERS[name][0]
        try:
            same = np.array_equal(voice.say(text, controls).samples, plain.samples)
        except voicezoo.VoicezooError as error:
            yield Result(f"Cost over plain: {name}", math.nan, str(error))
        else:
            require(not same, f"{name} has no effect")
            settings[name] = controls
    methods = [name for name in settings if name != "prosody"]
    together = {key: value for name in methods for key, value in settings[name].items()}

    def speaking(controls):
        return bench.call(lambda: sum(1 for _ in voice.stream(text, controls)))

    every = [{}, together, *settings.values()]
    seconds = [voice.say(text, controls).seconds for controls in every]
    best = bench.race(*map(speaking, every), more=2)
    base, combined, *speeds = (s / cost.cpu for s, cost in zip(seconds, best, strict=True))
    for name, speed in zip(settings, speeds, strict=True):
        detail = f"{speed:.0f} times real time against {base:.0f}"
        yield Result(f"Cost over plain: {name}", base / speed, detail, at_most=CONTROLLERS[name][1])
    yield Result("Speed over real time: methods together", combined, ", ".join(methods), 50)
