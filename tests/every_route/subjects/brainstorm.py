from apps.brainstorm.ideas import save_idea
from apps.brainstorm.sessions import finish, open_brainstorm, reveal
from tests.every_route.roles import FACILITATOR, RATERS, each

RIGHTS = {
    **each("brainstorm", "write watch", GET=RATERS),
    **each("brainstorm", "save", POST=RATERS),
    **each("brainstorm", "start board reword", GET=FACILITATOR, POST=FACILITATOR),
    **each("brainstorm", "status", GET=FACILITATOR),
}


def furnish(scene):
    """One brainstorm has a parked card, and in a second the team is writing."""
    facilitator = scene.cast.facilitator
    first = open_brainstorm(facilitator, "Item 1")
    save_idea(scene.cast.rater, first.pk, {"key": "a", "stamp": 1, "name": facilitator.project.title})
    reveal(facilitator, first)
    finish(facilitator, first)
    open_brainstorm(facilitator, "Item 1")
    return {"brainstorm_id": first.pk, "card_id": first.cards.get().pk}
