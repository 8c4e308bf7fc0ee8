"""Emotion by multiple-regression HSMM, steered by name or from the arousal–valence plane."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_controllers() -> Offers:
    summary = "Emotions, by name or by arousal and valence"
    return {"emotion": Lazy("voicezoo_emotion.controller:Emotion", summary)}


@hookimpl
def voicezoo_trainers() -> Offers:
    summary = "Emotions, from styled recordings or from one voice for each style"
    return {"emotion": Lazy("voicezoo_emotion.training.trainer:EmotionTrainer", summary)}


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {
        "emotion": Lazy("voicezoo_emotion.models:EmotionModel", "Emotions to add to any voice"),
        "emotion-voice": Lazy("voicezoo_emotion.models:EmotionVoice", "A voice with its emotions"),
    }
