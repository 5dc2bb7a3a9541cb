from datetime import date

from apps.engine.checks import run_checks
from apps.engine.examples import EXAMPLES
from apps.engine.study import parse_study
from apps.engine.study.severity import dissenting_ids


def test_the_first_example_says_that_it_is_invented_and_shows_the_whole_structure():
    study = parse_study(next(iter(EXAMPLES.values())).document())
    rows = study.failure_modes
    assert "invented" in study.description
    assert (len(rows), len(study.members)) == (30, 4)
    assert all(row.step and row.requirement and row.higher_item and row.lower_item and row.fields for row in rows)
    assert {action.status for row in rows for action in row.actions} == {"open", "in_progress", "done", "dropped"}
    assert {row.effect for row in rows if row.id in dissenting_ids(study)} == {"Lid does not stay shut"}
    assert any(row.after for row in rows)


def test_the_first_example_has_a_handful_of_findings_to_learn_from():
    findings = run_checks(parse_study(EXAMPLES["kettle"].document()), date(2026, 12, 1)).open
    assert {"severity_dissent", "undecided", "no_action", "action_incomplete"} <= {finding.code for finding in findings}
    assert len(findings) < 15
