from tests.every_route.roles import MEMBERS, each

RIGHTS = each("exchange", "export", GET=MEMBERS) | each("exchange", "form", GET=MEMBERS, POST=MEMBERS)
RIGHTS |= each("exchange", "workbook_progress", GET=MEMBERS, POST=MEMBERS)
