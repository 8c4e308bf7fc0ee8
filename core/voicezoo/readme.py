"""A model's README.md, in the hub's model-card form."""

from voicezoo.cards import Card


def readme(card: Card) -> str:
    return f"# {card.name}\n\n{card.description}\n"
