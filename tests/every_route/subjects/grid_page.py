from tests.every_route.roles import FACILITATOR, MEMBERS, each

RIGHTS = {
    **each("workspace", "worksheet_news", POST=MEMBERS),
    **each("workspace", "worksheet_steps worksheet_losses", POST=FACILITATOR),
}
