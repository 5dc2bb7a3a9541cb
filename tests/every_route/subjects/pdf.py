from tests.every_route.roles import MEMBERS, each

RIGHTS = each("exchange", "report_pdf", GET=MEMBERS)
