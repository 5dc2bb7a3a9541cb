from tests.helpers import client_of, make_cast, small_study


def test_a_row_that_lacks_a_decision_is_not_offered_as_agreed(db):
    rows = [
        {"id": "FM1", "name": "Leak", "agreed": {"S": 9, "O": 2, "D": 2}},
        {"id": "FM2", "name": "Crack", "agreed": {"S": 9}},
    ]
    cast = make_cast(small_study(failure_modes=rows))
    page = client_of(cast.facilitator).get(cast.url("ratings:new_round")).text
    assert page.count(">Agreed<") == 1
    assert page.index(">Agreed<") < page.index("Crack") < page.index(">Partly agreed<")
