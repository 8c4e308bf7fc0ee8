"""The routes of `voicezoo listen serve`. Nothing that they send names a system."""

from functools import partial
from typing import Annotated

from fastapi import FastAPI, Path, Response
from pydantic import BaseModel, Field

from voicezoo.plugin import VoicezooError, tell
from voicezoo_web.encoding import encode
from voicezoo_web.listening.records import Trial
from voicezoo_web.listening.store import Store
from voicezoo_web.listening.study import Study
from voicezoo_web.listening.trials import MOST_TRIALS, session
from voicezoo_web.responses import RefusalError, json_response, new_app

Number = Annotated[int, Path(ge=0, le=MOST_TRIALS)]


class Joining(BaseModel):
    name: str = Field(default="", max_length=100)


class Answering(BaseModel):
    choices: list[int]
    """For each question, the place of the choice."""


def make_app(study: Study, store: Store) -> FastAPI:
    app, design = new_app("listening.html"), study.design
    about = {
        "title": design.title,
        "instructions": design.instructions,
        "trials": len(session(study, 0)),
    }
    store.prepare(design.title, design.simulated, study.outline())

    def find(token: str, number: int) -> Trial:
        if not (trial := store.trial(token, number)):
            raise RefusalError("there is no such trial", 404)
        return trial

    @app.get("/api/study")
    def describe() -> Response:
        return json_response(about)

    @app.post("/api/listeners")
    def join(body: Joining) -> Response:
        return json_response({"token": store.join(body.name.strip(), partial(session, study))})

    @app.get("/api/listeners/{token}")
    def upcoming(token: str) -> Response:
        number, total = store.progress(token)
        if not total:
            raise RefusalError("there is no such listener", 404)
        shown = number and _blind(find(token, number))
        return json_response({"number": number, "total": total, "trial": shown})

    @app.post("/api/listeners/{token}/{number}")
    def answer(token: str, number: Number, body: Answering) -> Response:
        questions = find(token, number).questions
        given = list(zip(questions, body.choices, strict=False))
        if len(body.choices) != len(questions) or not all(0 <= c < len(q.values) for q, c in given):
            raise RefusalError("give one of its choices for each question")
        store.answer(token, number, {question.name: question.values[c] for question, c in given})
        return upcoming(token)

    @app.get("/api/listeners/{token}/{number}/{place}")
    def sound(token: str, number: Number, place: Number) -> Response:
        trial = find(token, number)
        if place >= len(trial.sounds):
            raise RefusalError("there is no such sound", 404)
        try:
            samples = study.audio(trial.test, trial.sounds[place])
        except VoicezooError as error:
            tell(f"error: {error}")  # it names the system, so it is not for the listener
            raise RefusalError("this sound is missing: tell whoever runs the test", 500) from error
        return Response(encode(samples, study.rate, "wav"), media_type="audio/wav")

    return app


def _blind(trial: Trial) -> dict[str, object]:
    return {
        "prompt": trial.prompt,
        "sounds": [sound.role for sound in trial.sounds],
        "questions": [{"choices": each.texts, "ends": each.ends} for each in trial.questions],
    }
