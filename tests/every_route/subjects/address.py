from tests.every_route.roles import FACILITATOR, each

RIGHTS = each("projects", "address", GET=FACILITATOR, POST=FACILITATOR)
