import pytest

from voicezoo.plugin import ModelFolder
from voicezoo_zoo.catalogues import Bundled

FOLDERS = dict(Bundled().folders())


@pytest.mark.parametrize("name", FOLDERS)
def test_a_bundled_model_is_free_and_has_the_notices_that_its_licence_asks_for(name):
    card = ModelFolder(FOLDERS[name]).card()
    assert card.licence != "unknown"
    assert not card.caution
    if "CMU-ARCTIC" in card.licence:
        required = "The code must retain the above copyright notice"
        assert required in "".join(card.notices), "add it with zoo/recipes/notice.py"
    for notice in card.notices:
        assert notice in (FOLDERS[name] / "LICENSE").read_text("utf-8")
