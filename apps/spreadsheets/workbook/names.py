"""The names of the sheets and columns, which writer and reader share."""

from apps.engine.scales import Factor, Term
from apps.engine.study import Member
from apps.engine.study.columns import COLUMNS, Column

FMEA, RATINGS, TEAM, ACTIONS, SCALE, STUDY, EXPORTED = (
    "FMEA",
    "Ratings",
    "Team",
    "Actions",
    "Scale",
    "Study",
    "Exported",
)
OWN_SHEETS = (FMEA, RATINGS, TEAM, ACTIONS, SCALE, STUDY, EXPORTED)
# These are there only if the study uses them, and the Study sheet lists them.
EFFECTS, HEADER, OUTLINE, OWN_COLUMNS, WAIVERS = FURTHER_SHEETS = ("Effects", "Header", "Outline", "Columns", "Waivers")
RESULT_SHEETS_PREFIX = "Rank"
FORMAT = "riskroom-workbook 1"

ID, NAME, RPN, RPN_AFTER = "ID", "Failure mode", "RPN", "RPN after"
MODE_ID, EFFECT_IDS, CHALLENGED, NOTE = "Mode ID", "Effect IDs", "Severity challenged", "Riskroom note"
# Hidden columns, by which the import notices an edit.
EXPORTED_VALUE, EXPORTED_REASON = "Value at export", "Reason at export"
TEXT_COLUMNS = {key: column.label for key, column in COLUMNS.items() if column.basic}
ACTION_COLUMNS = {
    "title": "Action",
    "kind": "Kind",
    "owner": "Owner",
    "due": "Due",
    "status": "Status",
    "evidence": "Evidence",
}
COMPLETED = "Completion date"
CHECK_COLUMNS = {
    "effectiveness": "Effectiveness",
    "effectiveness_note": "Note on effectiveness",
    "checked_by": "Checked by",
    "checked_on": "Checked on",
}
MEMBER_COLUMNS = {"id": ID, "name": "Name", "weight": "Weight", "group": "Group"}
COMPARISONS = "Comparisons"
FACTOR_COLUMNS = {"code": "Factor code", "name": "Factor", "question": "Question"}
TERM_COLUMNS = {"code": "Code", "label": "Label", "criterion": "Criterion", "value": "Value"}
FUZZY_COLUMNS = ("Fuzzy a", "Fuzzy b", "Fuzzy c", "Fuzzy d")
SETTING, VALUE = "Setting", "Value"
SETTINGS = {
    "format": "Format",
    "title": "Title",
    "description": "Description",
    "kind": "Kind",
    "anonymous": "Anonymous",
    "scale": "Scale",
    "top": "Top of the scale",
}
LATER_SETTINGS = {
    "weights_from": "Whose weights count",
    "method": "Method",
    "criteria_known": "Criteria known",
    "classes": "Classes",
    "sheets": "Further sheets",
}
FIELD = "Field"
OWN_COLUMN_COLUMNS = {"name": "Name", "kind": "Kind", "choices": "Choices"}
RULE_SETTINGS = [f"Mamdani rules, severity {step}" for step in range(1, 6)]


def rating_key(factor: Factor) -> str:
    """A header ends in its key. What comes before is for people, and may be out of date after a renaming."""
    return f"[{factor.code}]"


def after_key(factor: Factor) -> str:
    return f"[{factor.code} after]"


def member_key(member: Member, factor: Factor) -> str:
    return f"[{member.id}: {factor.code}]"


def own_key(identifier: str) -> str:
    return f"[{identifier}]"


def own_column_id(index: int) -> str:
    return f"own {index + 1}"


def outdated_column(factor: Factor) -> str:
    return f"Out-of-date re-rating of {factor.code}"


def first_column(factor: Factor) -> str:
    return f"First rating of {factor.code}"


def first_undecided_column(factor: Factor) -> str:
    return f"First {factor.code} was undecided"


def given_for_column(reason: Column, factor: Factor) -> str:
    return f"{reason.label}: given for {factor.code}"


def zone_setting(severity: Term) -> str:
    return f"Risk matrix, severity {severity.code}"


def agreed_column(factor: Factor) -> str:
    return f"Agreed {factor.code}"


def reason_column(factor: Factor) -> str:
    return f"Reason for {factor.code}"


def importance_column(factor: Factor) -> str:
    return f"Importance of {factor.code}"


def weight_setting(factor: Factor) -> str:
    return f"Weight of {factor.code}"
