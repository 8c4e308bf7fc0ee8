"""The `voicezoo say` command that gives the same audio as a request."""

import json
import re
import shlex
from xml.sax.saxutils import quoteattr, unescape

from voicezoo_web.library import Library
from voicezoo_web.speaking import Order

_TAG = re.compile(r"""<(?:\w+:)?(voice|controls)\s(?:[^<>"']|"[^<"]*"|'[^<']*')*+>""")
_ATTRIBUTE = re.compile(r"""(?<=\s)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")


def command_line(library: Library, order: Order) -> str:
    """Quoted for a POSIX shell."""
    words = ["voicezoo", "say", "-v", order.served.source]
    for source in library.models:
        words += ["--with", source]
    for name, value in order.controls.items():
        if order.served.names_a_model(name):
            value = library.voice(str(value)).source
        words += ["-c", f"{name}={value if isinstance(value, str) else json.dumps(value)}"]
    words += ["--seed", str(order.seed)] if order.seed else []
    words += ["--ssml"] if order.ssml else []
    words += ["-o", "speech.wav"]
    words += ["--"] if order.text.startswith("-") else []
    return shlex.join([*words, _with_sources(library, order) if order.ssml else order.text])


def _with_sources(library: Library, order: Order) -> str:
    """SSML calls a voice by its name on this server, which for a path is only the last part."""

    def attribute(found: re.Match[str]) -> str:
        name = unescape(found[2][1:-1], {"&quot;": '"', "&apos;": "'"}).strip()
        served = library.voices.get(name)
        is_voice = found[1] == "name" or order.served.names_a_model(found[1])
        if is_voice and served and served.source != name:
            return f"{found[1]}={quoteattr(served.source)}"
        return found[0]

    return _TAG.sub(lambda tag: _ATTRIBUTE.sub(attribute, tag[0]), order.text)
