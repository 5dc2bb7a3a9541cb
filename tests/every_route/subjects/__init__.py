"""What each subject adds to the walk over every route. A module here may define any of these:

RIGHTS: `{route: {method: roles}}`, as in `table.py`.
BODIES: `{(API route, method): a body that succeeds}`.
QUERIES: `{route: query}`, for a page that needs one.
furnish(scene): adds what its routes need, and returns the ids for their paths.
"""

import pkgutil
from importlib import import_module

# What takes a change for each row is given to so many. A benchmark's study brings its own for the rest.
ROWS_FURNISHED = 50
MODULES = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]


def merged(table):
    return {key: value for module in MODULES for key, value in getattr(module, table, {}).items()}


def furnish(scene):
    for module in MODULES:
        if hasattr(module, "furnish"):
            scene.ids |= module.furnish(scene)
    return scene
