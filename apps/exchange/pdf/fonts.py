"""The fonts that come with the install. The machine's own are ignored, so that every server makes the same PDF."""

import unicodedata
from functools import cache
from importlib.resources import files

import typst

PACKAGES = ("manimgx_fonts", "manimgx_fonts_cjk")
# In order of preference. For a character that none of these has, Typst searches all the others.
FAMILIES = ["Noto Sans", "Noto Sans Arabic", "Noto Sans CJK SC", "Noto Sans Symbols", "Noto Emoji"]
PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"


@cache
def bundled() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[str(files(package)) for package in PACKAGES])


def codes_of_missing(compiler: typst.Compiler, text: str) -> dict[int, str]:
    """For `str.translate`: what to print for each character that no font has, such as "[U+13000]"."""
    letters = sorted(letter for letter in set(text) if not letter.isspace())
    controls = [letter for letter in letters if unicodedata.category(letter) == "Cc"]
    doubtful = [
        letter for letter in letters if not letter.isascii() and unicodedata.category(letter) not in ("Cc", "Cf")
    ]
    return {ord(letter): f"[U+{ord(letter):04X}]" for letter in controls + _missing(compiler, doubtful)}


def _missing(compiler: typst.Compiler, letters: list[str]) -> list[str]:
    if not letters or _can_show(compiler, letters):
        return []
    if len(letters) == 1:
        return letters
    half = len(letters) // 2
    return _missing(compiler, letters[:half]) + _missing(compiler, letters[half:])


def _can_show(compiler: typst.Compiler, letters: list[str]) -> bool:
    """PDF/A forbids the empty box that stands for a missing glyph, so Typst refuses to make one."""
    try:
        compiler.compile(
            PROBE, format="pdf", sys_inputs={"text": " ".join(letters)}, pdf_standards=["a-2b"], pdf_tags=False
        )
    except typst.TypstError:
        return False
    return True
