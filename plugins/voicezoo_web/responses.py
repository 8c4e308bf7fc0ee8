"""What both servers share: their pages, and errors in the shape that OpenAI's clients read."""

import json
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from voicezoo.plugin import VoicezooError, printable

_STATIC = Path(__file__).parent / "static"
# Not left to `mimetypes`, which on Windows asks the registry and may call a script plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


class RefusalError(VoicezooError):
    def __init__(self, message: str, status: int = 400, field: str | None = None) -> None:
        super().__init__(message)
        self.status, self.field = status, field


def json_response(value: object, status: int = 200) -> Response:
    return Response(json.dumps(value, separators=(",", ":")), status, media_type="application/json")


def error_response(refusal: RefusalError) -> Response:
    kind = "server_error" if refusal.status >= 500 else "invalid_request_error"
    error = {"message": str(refusal)[:1000], "type": kind, "param": refusal.field, "code": None}
    return json_response({"error": error}, refusal.status)


def new_app(page: str) -> FastAPI:
    """An application with that file as its front page."""
    # FastAPI's own documentation pages would load scripts from outside.
    app = FastAPI(title="voicezoo", docs_url=None, redoc_url=None)
    for kind in (VoicezooError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _answer_error)
    files = {path.name: path for path in _STATIC.iterdir() if path.suffix in _TYPES}

    @app.get("/static/{name}", include_in_schema=False)
    async def static(name: str) -> Response:
        if name not in files:
            raise HTTPException(404)
        return Response(files[name].read_bytes(), media_type=_TYPES[files[name].suffix])

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def front() -> Response:
        return await static(page)

    return app


async def _answer_error(_: Request, error: Exception) -> Response:
    return error_response(_as_refusal(error))


def _as_refusal(error: Exception) -> RefusalError:
    match error:
        case RefusalError():
            return error
        case VoicezooError():
            return RefusalError(str(error))
        case HTTPException():
            return RefusalError(error.detail.lower(), error.status_code)
        case RequestValidationError():
            first = error.errors()[0]
            if first["type"] == "json_invalid" or len(first["loc"]) < 2:
                return RefusalError("the body must be a JSON object")
            field = printable(first["loc"][1])
            return RefusalError(f"{field}: {first['msg']}", field=field)
    return RefusalError("the server failed; its terminal says why", 500)
