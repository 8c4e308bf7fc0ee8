"""Notices travel with models, and licences that limit them are told."""

import warnings

import pytest

import voicezoo
from voicezoo import VoicezooError, VoicezooWarning
from voicezoo.models.cards import Card
from voicezoo.models.folders import ModelFolder
from voicezoo.models.notices import read_notices
from voicezoo.testing import tiny_corpus, tiny_voice
from voicezoo.training import train

NOTICE = "Copyright © 2003 The Speaker.\n  Keep this text."


def saved(folder, pitch=130, **fields):
    tiny_voice(pitch).described(name=folder.name, **fields).save(folder)
    return folder


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_folders_notice_is_read_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "Licence.TXT").write_bytes(f"{NOTICE}\n".replace("\n", "\r\n").encode(encoding))
    (tmp_path / "COPYING").write_text(f"\n{NOTICE}".replace("  ", " "), "utf-8")
    (tmp_path / "license.wav").write_text("a recording")
    (tmp_path / "NOTICE").touch()
    assert read_notices(tmp_path / "Licence.TXT") == (NOTICE,)
    assert len(read_notices(tmp_path)) == 1


@pytest.mark.parametrize(
    "data", ["版权所有，保留权利。".encode("gbk"), b"Long. " * 50_000], ids=len
)
def test_a_folders_unreadable_notice_stops_nothing(tmp_path, data):
    (tmp_path / "LICENSE").write_bytes(data)
    (tmp_path / "NOTICE").write_text("Mine.")
    with pytest.warns(VoicezooWarning, match="LICENSE.*that notice is left out"):
        assert read_notices(tmp_path) == ("Mine.",)
    with pytest.raises(VoicezooError, match="LICENSE"):
        read_notices(tmp_path / "LICENSE")


def test_saving_writes_its_own_license_and_never_loses_anothers(tmp_path):
    folder = saved(tmp_path / "model", notices=[NOTICE])
    assert NOTICE in (folder / "LICENSE").read_text("utf-8")
    ModelFolder(folder).add_notices(["More.", NOTICE])
    assert voicezoo.load(folder).card.notices == (NOTICE, "More.")
    (folder / "LICENSE").write_text("My own terms.")
    with pytest.raises(VoicezooError, match="holds LICENSE"):
        tiny_voice().save(folder)


def test_notices_pass_through_adaptation_and_then_blending(tmp_path):
    tiny_corpus(tmp_path / "corpus", 4)
    (tmp_path / "corpus" / "COPYING").write_text("The corpus's.")
    (tmp_path / "extra.txt").write_text("The trainer's.")
    given = {"base": saved(tmp_path / "base", notices=[NOTICE]), "notice": tmp_path / "extra.txt"}
    adapted = train("adapt", tmp_path / "corpus", tmp_path / "adapted", given, jobs=1)
    assert set(adapted.card.notices) == {NOTICE, "The corpus's.", "The trainer's."}
    other = saved(tmp_path / "other", 180, notices=["The other's.", NOTICE])
    blend = train("blend", [tmp_path / "adapted", other], tmp_path / "blend", jobs=1)
    assert sorted(blend.card.notices) == sorted([*adapted.card.notices, "The other's."])
    with pytest.raises(VoicezooError, match=r"cannot read .*lost"):
        train("blend", [other, other], tmp_path / "none", {"notice": tmp_path / "lost"}, jobs=1)


def test_a_model_that_only_lends_settings_gives_no_notice(tmp_path):
    assert voicezoo.load("emotion").card.notices
    styles = [saved(tmp_path / name, 120 + 9 * len(name)) for name in ("neutral", "happy", "sad")]
    with warnings.catch_warnings(action="ignore"):
        assert not train("emotion", styles, tmp_path / "styled", jobs=1).card.notices


def test_training_from_a_limited_voice_warns_and_keeps_its_licence(tmp_path):
    tiny_corpus(tmp_path / "corpus", 4)
    base = saved(tmp_path / "base", licence="CC-BY-NC-ND-4.0")
    with pytest.warns(VoicezooWarning, match="base .*non-commercial use only and forbids sharing"):
        adapted = train("adapt", tmp_path / "corpus", tmp_path / "new", {"base": base}, jobs=1)
    assert "CC-BY-NC-ND-4.0" in adapted.card.licence


@pytest.mark.parametrize(
    ("licence", "limited"),
    [
        ("CC BY-NC-SA 4.0", True),
        ("MIT AND cc-by-nd-4.0", True),
        ("Noncommercial research", True),
        ("not stated", True),
        ("CC-BY-4.0 AND LicenseRef-CMU-ARCTIC", False),
        ("NCSA", False),
        ("unknown", False),
    ],
)
def test_which_licences_limit(licence, limited):
    assert bool(Card(kind="voice", licence=licence).caution) == limited
