"""What moves a ranking is content, also where it is said of a member."""

import pytest

from apps.engine.study import parse_study
from apps.engine.weights.team import crisp_weights
from apps.exchange.approval.content import content_key
from tests.helpers import small_study

SEVERITY_FIRST = {"importance": {"S": "VH", "O": "L", "D": "L"}}
DETECTION_FIRST = {"importance": {"S": "L", "O": "L", "D": "VH"}}
SEVERITY_WINS = {"comparisons": [["S", "O", "3"], ["S", "D", "3"], ["O", "D", "1"]]}
DETECTION_WINS = {"comparisons": [["S", "O", "1"], ["S", "D", "1/3"], ["O", "D", "1/3"]]}
RATED = [SEVERITY_FIRST, DETECTION_FIRST, {}]
COMPARED = [SEVERITY_WINS | {"group": "Design"}, SEVERITY_WINS | {"group": "Design"}, DETECTION_WINS]


@pytest.mark.parametrize(
    ("members", "place", "change", "matters"),
    [
        (RATED, 0, {"weight": 5}, True),
        (RATED, 0, {"group": "Design"}, False),
        (RATED, 2, {"weight": 5}, False),
        (COMPARED, 0, {"group": "Quality"}, True),
        (COMPARED, 2, {"group": "Quality"}, False),
        (COMPARED, 0, {"weight": 5}, False),
    ],
)
def test_a_member_is_content_as_far_as_the_factor_weights_depend_on_them(members, place, change, matters):
    before = [member | {"id": f"m{number}"} for number, member in enumerate(members)]
    after = [*before[:place], before[place] | change, *before[place + 1 :]]
    documents = [small_study(members=team) for team in (before, after)]
    weights = [crisp_weights(parse_study(document)).weights.tolist() for document in documents]
    assert (weights[0] != pytest.approx(weights[1])) is matters
    assert (content_key(documents[0]) != content_key(documents[1])) is matters
