"""The names of the sheets and columns, which writer and reader share."""

from apps.engine.scales import Factor
from apps.engine.study import Member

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
RESULT_SHEETS_PREFIX = "Rank"
FORMAT = "riskroom-workbook 1"

ID, NAME, RPN, RPN_AFTER = "ID", "Failure mode", "RPN", "RPN after"
TEXT_COLUMNS = {
    "item": "Item",
    "function": "Function",
    "name": NAME,
    "effect": "Effect",
    "cause": "Cause",
    "prevention_controls": "Prevention controls",
    "detection_controls": "Detection controls",
}
ACTION_COLUMNS = {
    "title": "Action",
    "kind": "Kind",
    "owner": "Owner",
    "due": "Due",
    "status": "Status",
    "evidence": "Evidence",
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
RULE_SETTINGS = [f"Mamdani rules, severity {step}" for step in range(1, 6)]


def rating_key(factor: Factor) -> str:
    """A header ends in its key. What comes before is for people, and may be out of date after a renaming."""
    return f"[{factor.code}]"


def after_key(factor: Factor) -> str:
    return f"[{factor.code} after]"


def member_key(member: Member, factor: Factor) -> str:
    return f"[{member.id}: {factor.code}]"


def agreed_column(factor: Factor) -> str:
    return f"Agreed {factor.code}"


def reason_column(factor: Factor) -> str:
    return f"Reason for {factor.code}"


def importance_column(factor: Factor) -> str:
    return f"Importance of {factor.code}"


def weight_setting(factor: Factor) -> str:
    return f"Weight of {factor.code}"
