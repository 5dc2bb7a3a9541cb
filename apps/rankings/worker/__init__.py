"""Sending a run to the worker, claiming it, and calculating it."""
