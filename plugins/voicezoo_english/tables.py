"""Word lists and mappings, written compactly as text."""


def word_list(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def table(text: str) -> dict[str, str]:
    """A mapping written as `key=value, key=value`."""
    return dict(pair.strip().split("=", 1) for pair in text.split(", "))
