"""Keeping a voice in an anonymous project from being matched with the list of members."""

from collections.abc import Mapping
from typing import Any

from apps.api.shapes import Data
from apps.projects.models import Project


def without_weights(document: Mapping[str, Any], project: Project) -> Data:
    """A result or an explanation, less each voice's own weight and group if the project is anonymous."""
    if not project.anonymous or "working" not in document:
        return dict(document)
    # F-AHP's shares of each grade are sums of member weights.
    working = _without(document["working"], "expert_weights", "distribution", "evaluation")
    if "members" in working:
        working["members"] = [_without(voice, "weight") for voice in working["members"]]
    if "consistency" in working:
        working["consistency"] = {id: _without(voice, "group") for id, voice in working["consistency"].items()}
    return {**document, "working": working}


def _without(fields: Data, *unwanted: str) -> Data:
    return {name: value for name, value in fields.items() if name not in unwanted}
