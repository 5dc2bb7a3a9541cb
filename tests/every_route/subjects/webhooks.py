from apps.webhooks.registering import add_webhook, ping
from tests.every_route.roles import FACILITATOR, operations

# The product itself never looks up a name under .invalid, so even a real worker on this scene reaches nobody.
NOWHERE = "https://receiver.invalid/hook"

RIGHTS = {
    **operations("webhooks", GET=FACILITATOR, POST=FACILITATOR),
    **operations("webhook", GET=FACILITATOR, DELETE=FACILITATOR),
    **operations("deliveries", GET=FACILITATOR),
    **operations("ping", POST=FACILITATOR),
}
BODIES = {("webhooks", "POST"): {"url": NOWHERE, "events": ["round.revealed"]}}


def furnish(scene):
    webhook = add_webhook(scene.cast.facilitator, NOWHERE)
    ping(webhook)
    return {"webhook_id": webhook.pk}
