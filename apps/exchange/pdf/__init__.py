"""The report as a PDF. It is typeset from the page's own HTML, so that the two cannot disagree."""
