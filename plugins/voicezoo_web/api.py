"""The routes of `voicezoo serve`."""

import base64
import json
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from anyio import CapacityLimiter, to_thread
from fastapi import FastAPI, Request, Response
from pydantic import BaseModel, ConfigDict

from voicezoo.plugin import Floats, Speech, Timing
from voicezoo_web.command_line import command_line
from voicezoo_web.encoding import MEDIA_TYPES, Format, encode
from voicezoo_web.library import Library
from voicezoo_web.openai_speech import SpeechRequest
from voicezoo_web.responses import RefusalError, json_response, new_app
from voicezoo_web.speaking import Order, Value, speak

_AT_ONCE = 4
"""Requests that are spoken together. The rest wait their turn, which bounds the memory."""
_MOST_WAITING = 200


class SayRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    text: str
    voice: str | None = None
    controls: dict[str, Value] = {}
    ssml: bool = False
    seed: int = 0
    format: Format | Literal["json"] = "wav"


def make_app(library: Library) -> FastAPI:
    app, turns = new_app("index.html"), CapacityLimiter(_AT_ONCE)
    described = [served.describe() for served in library.voices.values()]

    def respond(order: Order, form: Format | Literal["json"], notes: Sequence[str]) -> Response:
        speech, warnings = speak(library, order)
        if form == "json":
            command = command_line(library, order)
            return json_response(_details(speech) | {"command": command, "warnings": warnings})
        told = [*notes, *warnings][:5]
        headers = {"Voicezoo-Warnings": json.dumps([each[:200] for each in told])} if told else {}
        return Response(encode(speech.samples, speech.rate, form), 200, headers, MEDIA_TYPES[form])

    async def in_turn(
        order: Order, form: Format | Literal["json"], request: Request, notes: Sequence[str] = ()
    ) -> Response:
        if turns.statistics().tasks_waiting >= _MOST_WAITING:
            raise RefusalError("the server is busy: try again shortly", 503)
        async with turns:
            if await request.is_disconnected():
                return Response(status_code=499)
            return await to_thread.run_sync(respond, order, form, notes)

    @app.get("/api/voices")
    async def voices() -> Response:
        """The voices, the default first, each with its controls; and the page's first choice."""
        return json_response({"voices": described, "featured": library.featured})

    @app.post("/api/say")
    async def say(body: SayRequest, request: Request) -> Response:
        """Audio, or JSON with the audio, its timings and its pitch."""
        served = library.voice(body.voice)
        order = Order.of(body.text, served, body.controls, body.ssml, body.seed)
        return await in_turn(order, body.format, request)

    @app.post("/v1/audio/speech")
    async def speech(body: SpeechRequest, request: Request) -> Response:
        """As OpenAI's route of the same name."""
        notes = ["instructions are ignored: use controls"] if body.instructions else []
        return await in_turn(body.order(library), body.response_format, request, notes)

    @app.get("/v1/models")
    async def models() -> Response:
        """Clients ask for this to see whether the server is there."""
        about = {"object": "model", "created": 0, "owned_by": "voicezoo"}
        data = [{"id": name, **about} for name in ("voicezoo", *library.voices)]
        return json_response({"object": "list", "data": data})

    return app


def _details(speech: Speech) -> dict[str, Any]:
    mouth = speech.streams.get("articulation")
    return {
        "audio": base64.b64encode(encode(speech.samples, speech.rate, "wav")).decode(),
        "rate": speech.rate,
        "seconds": speech.seconds,
        "words": _timings(speech.words),
        "phones": _timings(speech.phones),
        "f0": _rounded(speech.f0, 1),
        "articulation": None if mouth is None or np.isnan(mouth).any() else _rounded(mouth, 2),
    }


def _timings(timings: Sequence[Timing]) -> list[dict[str, object]]:
    return [{"text": t.text, "start": round(t.start, 4), "end": round(t.end, 4)} for t in timings]


def _rounded(track: Floats, decimals: int) -> Any:
    return track.astype(float).round(decimals).tolist()
