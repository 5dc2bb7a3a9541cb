"""Choosing a reader's language, local dates and numbers, and the catalogues."""
