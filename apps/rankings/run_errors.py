"""Why a run did not finish. It is stored in English, whoever's request ended the run."""

from django.utils.translation import gettext_noop

from apps.languages.stored import said_again

CANCELLED = gettext_noop("Cancelled by %(name)s.")
GIVEN_UP = gettext_noop(
    "This run was given up, because its worker died %(times)d times. It may have run out of memory."
)
TOO_LONG = gettext_noop(
    "This run was stopped at the time limit of %(seconds)d s. "
    "Try other options, or ask the administrator to raise RISKROOM_RUN_TIME_LIMIT."
)
TOO_MANY_DRAWS = gettext_noop(
    "This run was stopped at the time limit of %(seconds)d s. "
    "Try fewer draws, or ask the administrator to raise RISKROOM_RUN_TIME_LIMIT."
)


def error_words(error: str) -> str:
    return said_again(error, CANCELLED, GIVEN_UP, TOO_LONG, TOO_MANY_DRAWS)
