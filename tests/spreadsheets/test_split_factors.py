"""Factors with several columns each, and columns of numbers that are not ranked."""

import pytest

from tests.spreadsheets.files import modes, ratings, read, roles, said

BY_FACTOR, BY_MEMBER = "Leak,7,8,3,2,4,5", "Leak,7,3,4,8,2,5"
FIRST, SECOND = {"S": "7", "O": "3", "D": "4"}, {"S": "8", "O": "2", "D": "5"}


@pytest.mark.parametrize(
    "names", ["Design,Purchasing", "Member A,Member D", "Expert 1,Expert 2", "TM1,TM2", "E1,E2", "A,B", "甲方,乙方"]
)
@pytest.mark.parametrize(
    "form",
    [
        "Failure mode,Severity,,Occurrence,,Detection,\n,{0},{1},{0},{1},{0},{1}\n" + BY_FACTOR,
        "Failure mode,S,,O,,D,\n,{0},{1},{0},{1},{0},{1}\n" + BY_FACTOR,
        ",Severity (1-10),,Occurrence,,Detection,\nFailure mode,{0},{1},{0},{1},{0},{1}\n" + BY_FACTOR,
        "Failure mode,Severity,,Occurrence,,Detection,\n,{0},{1},{1},{0},{0},{1}\nLeak,7,8,2,3,4,5",
        "Failure mode,S ({0}),S ({1}),O ({0}),O ({1}),D ({0}),D ({1})\n" + BY_FACTOR,
    ],
    ids=["under words", "under letters", "titles above the header", "in another order", "in brackets"],
)
def test_the_same_names_on_every_factor_are_members(form, names):
    first, second = names.split(",")
    reading = read(form.format(first, second))
    assert [mode.get("ratings") for mode in modes(reading)] == [{first: FIRST, second: SECOND}]


@pytest.mark.parametrize("header", ["Failure mode,Design,,,Sales,,\n,", ",Design,,,Sales,,\nFailure mode,"])
def test_a_name_above_each_set_of_ratings_is_a_member(header):
    assert modes(read(f"{header}S,O,D,S,O,D\n{BY_MEMBER}"))[0]["ratings"] == {"Design": FIRST, "Sales": SECOND}


@pytest.mark.parametrize("titles", ["Original,,,Updated", "Inherent,,,Mitigated", "Round 1,,,Round 2", "Line 2,,,"])
def test_a_stage_above_each_set_of_ratings_is_no_member(titles):
    [mode] = modes(read(f"Failure mode,{titles},,\n,S,O,D,S,O,D\n{BY_MEMBER}"))
    assert (mode["agreed"], mode["after"]) == (FIRST, SECOND)


@pytest.mark.parametrize("titles", ["Before,After", "Initial,Target", "vorher,nachher", "改进前,改进后"])
def test_before_and_after_under_each_factor_are_the_two_sets(titles):
    [mode] = modes(read(f"Failure mode,Severity,,Occurrence,,Detection,\n,{titles},{titles},{titles}\n{BY_FACTOR}"))
    assert (mode["agreed"], mode["after"]) == (FIRST, SECOND)


def test_two_sets_with_an_rpn_each_are_before_and_after_whatever_their_titles():
    [mode] = modes(read("Failure mode,Today,,,,Goal,,,\n,S,O,D,RPN,S,O,D,RPN\nLeak,7,3,4,84,7,1,2,14"))
    assert (mode["agreed"]["O"], mode["after"]["O"]) == ("3", "1")


def test_the_initial_ratings_may_stand_on_the_right():
    [mode] = modes(read("Failure mode,S,,O,,D,\n" + ",Final,Initial" * 3 + f"\n{BY_FACTOR}"))
    assert (mode["agreed"], mode["after"]) == (SECOND, FIRST)


def test_an_average_among_the_members_is_named_and_not_ranked():
    reading = read("Failure mode,S,,,O,,,D,,\n" + ",Design,Sales,Average" * 3 + "\nLeak,7,8,7.5,3,2,2.5,4,5,4.5")
    assert modes(reading)[0]["ratings"] == {"Design": FIRST, "Sales": SECOND}
    assert "not ranked: D (“S (Average)”)" in said(reading)


@pytest.mark.parametrize("titles", ["Safety,Environment,Cost", "Member A,Member B,Member C", "A,B,C", "H,E,C"])
def test_columns_that_compete_for_one_factor_are_named(titles):
    reading = read(f"Failure mode,S,,,O,D\n,{titles},,\nLeak,2,9,4,5,6")
    first, second, third = (f"(“S ({title})”)" for title in titles.split(","))
    assert ratings(reading) == [("Leak", "2 5 6")]
    assert f"ranked on column B {first} alone. These look like ratings too: C {second}, D {third}" in said(reading)


def test_other_aspects_under_each_factor_are_no_members():
    reading = read("Failure mode,S,,,O,,\n,Safety,Environment,Cost,Summer,Winter,Spring\nLeak,2,9,4,5,6,7")
    assert "members" not in reading.document and "Occurrence is ranked on column E" in said(reading)


def test_a_column_of_texts_beside_a_factor_is_not_one_of_its_own():
    reading = read("Failure mode,Severity,,Occurrence,,Detection\n,S,Cause,O,Controls,D\nLeak,7,Wear,3,Gauge,4")
    assert roles(reading) == ["name", "rating_S", "cause", "rating_O", "detection_controls", "rating_D"]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Failure mode,S,,O,D\nLeak,7,9,3,4", "C."),
        ("Failure mode,S,O,D,,Cost\nLeak,7,3,4,,9", "F (“Cost”)"),
        ("Failure mode,S,O,D,RPN,Supplier risk\nLeak,7,3,4,84,9", "F (“Supplier risk”)"),
    ],
)
def test_a_column_of_numbers_that_is_not_ranked_is_named(text, named):
    assert f"not ranked: {named}" in said(read(text))
