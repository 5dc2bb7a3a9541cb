from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("rankings", "start_test choose_method settle save_zones", POST=FACILITATOR),
    **each("rankings", "zones", GET=MEMBERS),
    **operations("pareto", GET=MEMBERS),
}
