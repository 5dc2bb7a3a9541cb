"""Telling REST clients what has happened: registering, queueing, and delivering by the worker."""
