"""An action's status in a file's words. The five statuses of the 2019 form map onto Riskroom's four."""

from apps.spreadsheets.recognition.vocabulary import keys_by_word, squash

STATUSES = keys_by_word("statuses")


def read_status(text: str) -> str | None:
    if text in ("100%", "100 %"):
        return "done"
    return STATUSES.get(squash(text[:40]))
