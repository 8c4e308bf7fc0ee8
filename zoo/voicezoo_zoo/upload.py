"""Publishing a model, in one commit."""

from pathlib import Path

from huggingface_hub import CommitOperationAdd, HfApi

from voicezoo.errors import VoicezooError, warn
from voicezoo.models.model import CARD, README, read_model, read_verified
from voicezoo.models.readme import TAG, readme
from voicezoo_zoo.failures import talking
from voicezoo_zoo.names import MAIN, HubName


def push(folder: Path, name: HubName, private: bool = False) -> str:
    """Upload the card, the files that it names and a fresh README. Returns the commit."""
    if name.pinned:
        raise VoicezooError(f"cannot push to {name}: a commit cannot change, so name a branch")
    card = read_model(folder).card
    for file in card.files:
        read_verified(folder, card, file)
    contents: dict[str, Path | bytes] = {README: readme(card, str(name)).encode()}
    contents |= {file: folder / file for file in (CARD, *card.files)}
    api = HfApi(library_name=TAG)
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
        warn(f"{name} states no licence: set one in its {CARD}, and push again")
    if (folder / README).is_file() and (folder / README).read_bytes() != readme(card).encode():
        warn(f"{folder / README} differs from the page made from {CARD}, which was pushed instead")
    return commit.oid
