"""The one error that the engine raises for bad input."""

from apps.engine.language import shown


class InputError(ValueError):
    """Bad input, with the place where it stands, such as `failure_modes[3].ratings.a.S`."""

    def __init__(self, place: str, message: str) -> None:
        super().__init__(place, message)
        self.place = place
        self.message = shown(message)

    def __str__(self) -> str:
        return f"{shown(self.place)}: {self.message}" if self.place else self.message
