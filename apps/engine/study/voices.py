"""What members and their groups are called in an anonymous project."""

import re

from apps.engine.sentences import Wording

VOICE = Wording("member.voice", "Voice %(number)s")
GROUP = Wording("member.group", "Group %(number)s")
VOICE_NAME = re.compile(r"Voice ([0-9]+)")


def translatable_name(id: str, name: str) -> str:
    """The same text. A study file has lost the difference between a voice's name and a person's."""
    voice = VOICE_NAME.fullmatch(name)
    return VOICE(number=voice[1]) if voice and id == f"V{voice[1]}" else name
