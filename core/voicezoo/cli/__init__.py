"""The command line. Each command's module is imported only when that command runs."""

import gc
import io
import os
import sys
import warnings

from voicezoo.errors import VoicezooError
from voicezoo.formats.terminal import tell


def main() -> None:
    # The matrices are small and work is spread by process, so BLAS threads only get in the way.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Or pydantic searches every installed package for profilers, which is 2% of a short `say`.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    gc.set_threshold(100_000)  # imports make many objects and little garbage
    status = run(sys.argv[1:])
    gc.freeze()  # or the interpreter walks through them all again as it exits
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Run one command and return its exit status. Set VOICEZOO_DEBUG to see tracebacks."""
    from voicezoo.cli.app import app

    told: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in told:
            told.add(str(message))
            tell(f"warning: {message}")

    try:
        with warnings.catch_warnings():
            warnings.showwarning = show
            status = app(arguments or ["--help"], prog_name="voicezoo", standalone_mode=False)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        if os.environ.get("VOICEZOO_DEBUG"):
            raise
        tell(f"error: {_describe(error)}")
        return getattr(error, "exit_code", 1)
    return status if isinstance(status, int) else 0


def _describe(error: Exception) -> str:
    if isinstance(error, VoicezooError):
        return str(error)
    if hasattr(error, "format_message"):  # a usage error
        return error.format_message()
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "there is not enough memory for this"
    return f"{type(error).__name__}: {error} (set VOICEZOO_DEBUG=1 to see where)"
