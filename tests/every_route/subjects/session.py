from apps.ratings.session.following import Topic, show_topic
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("ratings", "give_items", GET=FACILITATOR, POST=FACILITATOR),
    **each("ratings", "show_topic vote_again", POST=FACILITATOR),
    **each("ratings", "vote_status", GET=FACILITATOR),
    **each("ratings", "follow", GET=MEMBERS),
    **each("workspace", "summary", GET=MEMBERS),
    **each("workspace", "end_vote", POST=FACILITATOR),
    **operations("assignments", GET=MEMBERS, PATCH=FACILITATOR),
}
BODIES = {("assignments", "PATCH"): {"assignments": []}}


def furnish(scene):
    """So that the page which follows the discussion has votes to show."""
    show_topic(scene.cast.facilitator, Topic("FM1", "O", ""))
    return {}
