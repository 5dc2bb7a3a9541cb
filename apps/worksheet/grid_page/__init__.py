"""The server side of the worksheet page: what it shows, and the steps that it sends."""
