from apps.engine.errors import InputError


class Conflict(InputError):
    """A well-formed request that the project's present state does not allow."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(place, message)
