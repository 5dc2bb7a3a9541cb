from tests.helpers import small_study
from tests.worksheet.studies import facilitator_of


def test_a_file_that_names_an_unknown_method_opens_on_the_default_and_the_history_says_so(db):
    project = facilitator_of(small_study(method="Fuzzy RPN")).project
    assert project.method == ""
    assert project.events.get(code="method_ignored").before == "fuzzy rpn"
