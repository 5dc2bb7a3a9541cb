from contextlib import contextmanager


@contextmanager
def unreachable(page, ending):
    """Requests to addresses with this ending fail at once.

    `page.route` would not do: a request that waits for its handler is let through when the page is left.
    """
    devtools = page.context.new_cdp_session(page)
    devtools.send("Network.enable")
    devtools.send("Network.setBlockedURLs", {"urls": [f"*{ending}"]})
    yield
    devtools.send("Network.setBlockedURLs", {"urls": []})
