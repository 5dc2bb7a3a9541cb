from tests.every_route.roles import ANYONE, each

RIGHTS = each("languages", "choose", POST=ANYONE)
