"""Checks that the control plan of a process covers what it must."""

from collections.abc import Iterator

from apps.engine.checks.base import Fault, check
from apps.engine.checks.evidence import Evidence
from apps.engine.fields import printable
from apps.engine.sentences import Wording
from apps.engine.study.control_plan import has_plan, is_line, is_plan_begun, is_uncontrolled, missing_keys

NO_CONTROL = Wording("finding.class_not_in_plan", "It has the class %(mark)s, but no control for the control plan.")
# By the columns that are missing.
INCOMPLETE = {
    ("sample_frequency",): Wording("finding.no_frequency", "Its line of the control plan has no frequency."),
    ("reaction",): Wording("finding.no_reaction", "Its line of the control plan has no reaction."),
    ("sample_frequency", "reaction"): Wording(
        "finding.no_frequency_or_reaction", "Its line of the control plan has no frequency and no reaction."
    ),
}


@check(Wording("check.class_not_in_plan", "Special characteristic missing from the control plan"), "worksheet")
def class_not_in_plan(evidence: Evidence) -> Iterator[Fault]:
    for index, row in evidence.rows() if has_plan(evidence.study) else ():
        if is_uncontrolled(row):
            mark = printable(row.special_class)
            yield Fault(NO_CONTROL, {"mark": mark}, index, facts=mark, column="detection_controls")


@check(Wording("check.plan_incomplete", "Control plan incomplete"), "plan")
def plan_incomplete(evidence: Evidence) -> Iterator[Fault]:
    """A team that has typed nothing in the plan may keep its own elsewhere, and is left alone."""
    for index, row in evidence.rows() if is_plan_begun(evidence.study) else ():
        if is_line(row) and (missing := missing_keys(row)):
            yield Fault(INCOMPLETE[missing], row=index, facts=", ".join(f"no {key}" for key in missing))
