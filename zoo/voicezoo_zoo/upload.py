"""Publishing a model, in one commit."""

import json
import sys
from pathlib import Path

from huggingface_hub import CommitOperationAdd, HfApi, constants
from huggingface_hub.utils.tqdm import disable_progress_bars

from voicezoo.plugin import HUB_TAG, ModelFolder, VoicezooError, warn
from voicezoo_zoo.failures import talking
from voicezoo_zoo.names import COUNTED, MAIN, HubName


def push(folder: Path, name: HubName, private: bool = False) -> str:
    """Upload the card, its files, its notices and a fresh README. Returns the commit."""
    if name.pinned:
        raise VoicezooError(f"cannot push to {name}: a commit cannot change, so name a branch")
    stored = ModelFolder(folder)
    card = stored.model().card
    if card.caution:
        warn(card.caution)
    counted = json.dumps({"library_name": HUB_TAG, "card": stored.CARD}).encode()
    contents = {COUNTED: counted, **stored.to_publish(card, str(name))}
    # The client draws its bars for uploads even where there is no terminal.
    if not sys.stderr.isatty() and constants.HF_HUB_DISABLE_PROGRESS_BARS is None:
        disable_progress_bars()
    api = HfApi(library_name=HUB_TAG)
    with talking(f"push to {name}", writing=True):
        api.create_repo(name.repository, private=private or None, exist_ok=True)
        if private and not api.model_info(name.repository).private:
            raise VoicezooError(
                f"{name.repository} is already public, so nothing was pushed: "
                "make it private on the hub, or leave out --private"
            )
        if name.revision != MAIN:
            api.create_branch(name.repository, branch=name.revision, exist_ok=True)
        commit = api.create_commit(
            name.repository,
            [CommitOperationAdd(file, content) for file, content in contents.items()],
            commit_message="Upload with voicezoo",
            revision=name.revision,
        )
    if card.licence == "unknown":
        warn(f"{name} states no licence: set one in its {stored.CARD}, and push again")
    if page := stored.edited_page(card):
        warn(f"{page} differs from the page made from {stored.CARD}, which was pushed instead")
    return commit.oid
