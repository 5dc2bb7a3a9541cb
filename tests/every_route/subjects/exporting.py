from tests.every_route.roles import MEMBERS, each

RIGHTS = each("exchange", "export form", GET=MEMBERS)
