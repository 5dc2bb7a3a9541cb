"""Update from a file: a newer file is compared with the project and with the version last exchanged."""
