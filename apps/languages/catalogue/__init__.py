"""Keeps the catalogues in step with the source. For developers: it needs Babel, which the site does not."""
