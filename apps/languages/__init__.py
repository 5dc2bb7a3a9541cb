"""Choosing a reader's language, local dates and numbers, and the catalogues."""

# Each under its own name. Every one but English has a catalogue in `locale/`.
LANGUAGES = [("en", "English"), ("de", "Deutsch"), ("es", "Español"), ("fa", "فارسی"), ("zh-hans", "简体中文")]
