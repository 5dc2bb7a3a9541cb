"""The roles of the cast, and the words in which the tables of rights are written."""

ROLES = ("facilitator", "rater", "observer", "guest", "outsider", "anonymous")

ANYONE = frozenset(ROLES)
ACCOUNTS = ANYONE - {"guest", "anonymous"}
MEMBERS = ANYONE - {"outsider", "anonymous"}
RATERS = MEMBERS - {"observer"}
FACILITATOR = frozenset({"facilitator"})
# None of the cast is one.
ADMINISTRATORS = frozenset()
# The scene's actions belong to the rater.
OWNER = FACILITATOR | {"rater"}


def each(namespace, names, **methods):
    return {f"{namespace}:{name}" if namespace else name: methods for name in names.split()}


def operations(names, **methods):
    """The API takes tokens alone, and a guest has none."""
    return each("api", names, **{method: roles & ACCOUNTS for method, roles in methods.items()})
