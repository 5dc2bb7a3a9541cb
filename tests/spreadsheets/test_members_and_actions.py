import pytest

from tests.spreadsheets.files import left_out, modes, read, said

TWO_MEMBERS = [
    {"Rater 1": {"S": "7", "O": "3", "D": "4"}, "Rater 2": {"S": "8", "O": "2", "D": "5"}},
    {"Rater 1": {"S": "9", "O": "1", "D": "2"}, "Rater 2": {"S": "6", "O": "1", "D": "3"}},
]


def action(cells, columns="Action,Owner,Due date,Status,Action taken"):
    reading = read(f"Failure mode,S,O,D,{columns}\nLeak,7,3,4,{cells}")
    return modes(reading)[0].get("actions", [None])[0], said(reading, 2)


@pytest.mark.parametrize(
    "text",
    [
        "Failure mode,Member,S,O,D\nLeak,Rater 1,7,3,4\n,Rater 2,8,2,5\nCrack,Rater 1,9,1,2\n,RATER 2,6,1,3",
        "No.,Expert,Failure mode,S,O,D\n1,Rater 1,Leak,7,3,4\n2,,Crack,9,1,2\n3,Rater 2,leak,8,2,5\n4,,Crack,6,1,3",
        "ID,Failure mode,Rater,S,O,D\nA,Leak,Rater 1,7,3,4\nB,Crack,Rater 1,9,1,2\nA,,Rater 2,8,2,5\nB,,Rater 2,6,1,3",
        "Failure mode,Rater 1,,,Rater 2,,\n,S,O,D,S,O,D\nLeak,7,3,4,8,2,5\nCrack,9,1,2,6,1,3",
        "Failure mode,S Rater 1,S Rater 2,S mean,O Rater 1,O Rater 2,O mean,D Rater 1,D Rater 2,D mean\n"
        "Leak,7,8,7.5,3,2,2.5,4,5,4.5\nCrack,9,6,7.5,1,1,1,2,3,2.5",
    ],
    ids=["by failure mode", "by member", "by id", "side by side", "by factor"],
)
def test_several_members_ratings_come_in_as_theirs(text):
    reading = read(text)
    assert [mode["name"] for mode in modes(reading)] == ["Leak", "Crack"]
    assert [mode["ratings"] for mode in modes(reading)] == TWO_MEMBERS
    assert not any("agreed" in mode for mode in modes(reading))


def test_three_numbered_sets_of_ratings_are_three_members():
    reading = read("Failure mode,S1,S2,S3,O1,O2,O3,D1,D2,D3\nLeak,7,8,9,1,2,3,4,5,6")
    assert modes(reading)[0]["ratings"]["Member 3"] == {"S": "9", "O": "3", "D": "6"}


def test_one_failure_mode_with_two_causes_stays_two_rows():
    reading = read("Failure mode,Cause,Member,S,O,D\nLeak,Wear,A,7,3,4\n,,B,7,3,4\n,Dirt,A,7,1,1\n,,B,7,2,2")
    assert [(mode["cause"], len(mode["ratings"])) for mode in modes(reading)] == [("Wear", 2), ("Dirt", 2)]


def test_weights_and_a_consensus_come_in_and_a_second_vote_is_left_out():
    reading = read("Failure mode,Member,Weight,S,O,D\nLeak,A,2,7,3,4\nLeak,Consensus,,8,,\nLeak,A,2,1,1,1")
    assert reading.document["members"] == [{"id": "A", "name": "A", "weight": 2}]
    assert modes(reading)[0]["ratings"] == {"A": {"S": "7", "O": "3", "D": "4"}}
    assert (modes(reading)[0]["agreed"], left_out(reading)) == ({"S": "8"}, [4])


def test_an_action_comes_in_with_all_its_details():
    expected = {"owner": "Quality", "due": "2030-03-04", "status": "done", "evidence": "Report 12"}
    assert action("New seal,Quality,2030-03-04,Erledigt,Report 12") == (
        {"title": "New seal", "kind": "prevention", **expected},
        "",
    )


@pytest.mark.parametrize("cell", ["None", "N/A", "-", "keine", "无"])
def test_a_way_of_saying_none_is_no_action(cell):
    assert action(cell)[0] is None


@pytest.mark.parametrize(
    "text",
    [
        "25.03.2030",
        "25/03/30",
        "3/25/2030",
        "25-Mar-30",
        '"March 25, 2030"',
        "25 de março de 2030",
        "2030年3月25日",
        "47567",
    ],
)
def test_a_due_date_may_be_written_in_many_ways(text):
    found, warning = action(f"Seal,,{text}")
    assert (found["due"], warning) == ("2030-03-25", "")


@pytest.mark.parametrize(("text", "due"), [("۱۴۰۳/۱۲/۳۰", "2025-03-20"), ("1400/07/01", "2021-09-23")])
def test_a_persian_date_is_converted(text, due):
    assert action(f"Seal,,{text}")[0]["due"] == due


def test_an_ambiguous_date_is_stated_unless_another_settles_it():
    assert "ambiguous. It was read day first, as 2030-04-03" in action("Seal,,03/04/2030")[1]
    found, warning = action("Seal,,03/04/2030\nCrack,1,1,1,Weld,,12/25/2030")
    assert (found["due"], warning) == ("2030-03-04", "")


def test_a_date_or_status_that_cannot_be_read_is_named_and_kept():
    found, warning = action("Seal,,next spring,parked")
    assert (found["due"], found["status"], found["evidence"]) == (None, "open", "Status: parked; Due: next spring")
    assert "“next spring”" in warning
    assert "“parked”" in warning


def test_a_team_member_beside_the_action_is_its_owner():
    assert action("Seal,Quality", "Action,Team member")[0]["owner"] == "Quality"


def test_owner_and_date_may_share_a_column():
    found, _ = action("Seal,Quality (2030-03-04)", "Action,Responsibility & Target Completion Date")
    assert (found["owner"], found["due"]) == ("Quality", "2030-03-04")
