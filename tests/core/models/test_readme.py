import pytest
from huggingface_hub import ModelCard
from markdown_it import MarkdownIt

from voicezoo.models.cards import Card
from voicezoo.models.readme import readme
from voicezoo.testing import tiny_voice


@pytest.mark.parametrize(
    ("licence", "expected"),
    [
        ("CC BY 4.0", ("cc-by-4.0", None)),
        ("ODbL-1.0", ("odbl", None)),
        ("LicenseRef-CMU-ARCTIC", ("other", "cmu-arctic")),
        ("x\n---\ngated: true", ("other", "x-gated-true")),
        ("2.0", ("other", "2.0")),
    ],
)
def test_the_hubs_own_parser_reads_the_metadata(licence, expected):
    data = ModelCard(readme(Card(kind="pool", licence=licence, language="no-NO"))).data
    assert (data.license, data.license_name) == expected
    assert data.language == ["no"]
    assert {"voicezoo", "voicezoo-pool"} <= set(data.tags)


@pytest.mark.parametrize(
    "text", ["<img src=x> [a](b) *c* `d` a|b &amp;", "- a", "1. a", "# a", "a\n```\n===", "---"]
)
def test_a_cards_text_stays_text(text):
    def parsed(words):
        card = Card(kind="k", description=words, credit=[words], recipe=words, figures={words: 1})
        return MarkdownIt().enable("table").parse(ModelCard(readme(card)).text)

    tokens = parsed(text)
    assert [token.type for token in tokens] == [token.type for token in parsed("plain")]
    inside = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inside} == {"text"}
    assert [child.content for child in inside].count(" ".join(text.split())) == 3


def test_the_usage_line_fits_the_model():
    voice = tiny_voice().card
    assert 'say "Hello." -v ana/one -o' in readme(voice, "ana/one")
    assert "say --labels " in readme(voice.model_copy(update={"labels": "phones"}))
    assert "--with MODEL -c a.b=1 " in readme(Card(kind="k", controls={"a.b": (0, 2)}))
    assert "-c 'a.b=$(date)' " in readme(Card(kind="k", controls={"a.b": ("$(date)",)}))
