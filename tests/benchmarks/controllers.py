"""What each controller adds to the cost of speaking, once loaded."""

import math

import numpy as np
from bench import Result, prompts, require

import voicezoo
from voicezoo.steering import usable_controllers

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
    usable, offered = usable_controllers(voice), {}
    for name in filter(usable.__contains__, CONTROLLERS):
        if isinstance(usable[name], str):
            yield Result(f"Cost over plain: {name}", math.nan, usable[name], at_least=1)
        else:
            offered[name] = CONTROLLERS[name]
    settings = {"plain": {}} | {name: controls for name, (controls, _) in offered.items()}
    methods = [name for name in offered if name != "prosody"]
    settings["all"] = {key: value for name in methods for key, value in settings[name].items()}

    plain, seconds = voice.say(text), {}
    for name, controls in settings.items():
        speech = voice.say(text, controls)
        same = np.array_equal(speech.samples, plain.samples)
        require(same == (not controls), f"{name} has no effect")
        seconds[name] = speech.seconds

    def speaking(controls):
        return bench.call(lambda: sum(1 for _ in voice.stream(text, controls)))

    best = bench.race(*map(speaking, settings.values()), more=2)
    speed = {name: seconds[name] / cost.cpu for name, cost in zip(settings, best, strict=True)}
    for name, (_, most) in offered.items():
        detail = f"{speed[name]:.0f} times real time against {speed['plain']:.0f}"
        yield Result(f"Cost over plain: {name}", speed["plain"] / speed[name], detail, at_most=most)
    yield Result("Speed over real time: methods together", speed["all"], ", ".join(methods), 50)
