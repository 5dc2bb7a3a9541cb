from tests.every_route.roles import MEMBERS, each

RIGHTS = each("exchange", "export", GET=MEMBERS) | each("exchange", "form", GET=MEMBERS, POST=MEMBERS)
