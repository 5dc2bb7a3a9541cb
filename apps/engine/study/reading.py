"""The study file's one validator, for the command, the API and the pages alike."""

from collections.abc import Sequence
from typing import Any, get_args

from apps.engine.errors import InputError
from apps.engine.fields import (
    Ignored,
    fold,
    quote,
    read_at_most,
    read_choice,
    read_flag,
    read_id,
    read_number,
    read_object,
    read_text,
    refuse_repeated_ids,
)
from apps.engine.language import gettext as _
from apps.engine.limits import MAX_CODE_LENGTH, MAX_MEMBERS, MAX_NAME_LENGTH
from apps.engine.scales import Scale, parse_scale
from apps.engine.study import documents
from apps.engine.study.columns import COLUMNS
from apps.engine.study.documents import keys_of
from apps.engine.study.mamdani_rules import parse_rules
from apps.engine.study.matrix_zones import parse_zones
from apps.engine.study.model import FailureMode, Member, Study
from apps.engine.study.own_columns import DEFAULT_CLASSES, OwnColumns, parse_choices, parse_header
from apps.engine.study.own_notes import without_own_notes
from apps.engine.study.ratings import RatingsReader
from apps.engine.study.rows import RowReader
from apps.engine.study.structure import parse_effects, parse_outline, share_effects, share_modes
from apps.engine.study.waivers import parse_waivers
from apps.engine.weights import parse_comparisons, parse_factor_weights, parse_importance, parse_weight

FORMAT = "riskroom-study"
VERSION = 1
KINDS = get_args(documents.Kind)
WEIGHT_SOURCES = get_args(documents.WeightsFrom)

HEAD_KEYS = ("format", "version", "title", "description", "kind", "anonymous")
TEXT_KEYS = tuple(key for key in COLUMNS if key != "name")
STUDY_KEYS = keys_of(documents.StudyDocument)
MEMBER_KEYS = keys_of(documents.MemberDocument)


def parse_study(document: Any) -> Study:
    """Check a whole study file. The first fault raises an InputError that names its place."""
    _check_format(document)
    try:
        return _parse(document, Ignored())
    except InputError:
        notes = Ignored()
        document = without_own_notes(document, notes)
        if not notes.first_places:
            raise
    return _parse(document, notes)


def _parse(document: Any, ignored: Ignored) -> Study:
    fields = read_object(document, "", STUDY_KEYS, ignored)
    title = read_text(fields.get("title"), "title", MAX_NAME_LENGTH, required=True)
    scale = parse_scale(fields.get("scale"))
    members = _parse_members(fields.get("members"), scale, ignored)
    reader = RatingsReader(scale, members)
    effects, effect_ratings, effect_agreed = parse_effects(fields.get("effects"), reader, ignored)
    columns = OwnColumns(fields.get("columns"), ignored)
    rows = RowReader(reader, effects, columns, ignored)
    failure_modes, ratings, agreed = rows.read_all(fields.get("failure_modes"))
    rules, criteria_known = fields.get("mamdani_rules"), fields.get("criteria_known")
    study = Study(
        title=title,
        description=read_text(fields.get("description"), "description"),
        kind=read_choice(fields.get("kind"), "kind", KINDS, "other"),
        anonymous=read_flag(fields.get("anonymous"), "anonymous"),
        header=parse_header(fields.get("header"), "header"),
        scale=scale,
        criteria_known=criteria_known is None or read_flag(criteria_known, "criteria_known"),
        factor_weights=parse_factor_weights(fields.get("factor_weights"), scale, "factor_weights"),
        weights_from=read_choice(fields.get("weights_from"), "weights_from", WEIGHT_SOURCES, ""),
        mamdani_rules=None if rules is None else parse_rules(rules, "mamdani_rules"),
        matrix_zones=parse_zones(fields.get("matrix_zones"), scale, "matrix_zones"),
        method=fold(read_text(fields.get("method"), "method", MAX_CODE_LENGTH)),
        classes=_parse_classes(fields.get("classes"), failure_modes),
        columns=tuple(columns.by_name.values()),
        members=members,
        outline=parse_outline(fields.get("outline"), ignored),
        effects=effects,
        effect_ratings=effect_ratings,
        effect_agreed=effect_agreed,
        failure_modes=share_modes(failure_modes),
        ratings=ratings,
        agreed=agreed,
        waivers=parse_waivers(fields.get("waivers"), ignored),
        warnings=ignored.warnings(),
    )
    return share_effects(study)


def _check_format(document: Any) -> None:
    """This comes first, so that another kind of file, or a newer one, is not blamed for its keys."""
    if not isinstance(document, dict):
        raise InputError("", _("A study file holds one JSON object, not %(found)s.") % {"found": quote(document)})
    head = {fold(key): value for key, value in document.items()}
    if fold(head.get("format")) != FORMAT:
        raise InputError(
            "format",
            _('Expected "%(format)s", but found %(found)s.') % {"format": FORMAT, "found": quote(head.get("format"))},
        )
    version = head.get("version")
    if fold(version) == str(VERSION):
        return
    if version is not None and read_number(version, "version") > VERSION:
        raise InputError(
            "version",
            _("This file is of version %(found)s, and needs a newer Riskroom; this one reads %(version)s.")
            % {"found": quote(version), "version": VERSION},
        )
    raise InputError(
        "version", _("Expected %(version)s, but found %(found)s.") % {"version": VERSION, "found": quote(version)}
    )


def _parse_members(document: Any, scale: Scale, ignored: Ignored) -> tuple[Member, ...]:
    entries = read_at_most(document, "members", MAX_MEMBERS)
    members = tuple(_parse_member(entry, f"members[{index}]", scale, ignored) for index, entry in enumerate(entries))
    refuse_repeated_ids((member.id for member in members), "members")
    return members


def _parse_member(document: Any, place: str, scale: Scale, ignored: Ignored) -> Member:
    fields = read_object(document, place, MEMBER_KEYS, ignored)
    weight = fields.get("weight")
    return Member(
        id=read_id(fields.get("id"), f"{place}.id"),
        name=read_text(fields.get("name"), f"{place}.name", MAX_NAME_LENGTH),
        weight=1.0 if weight is None else parse_weight(weight, f"{place}.weight"),
        group=read_text(fields.get("group"), f"{place}.group", MAX_NAME_LENGTH),
        importance=parse_importance(fields.get("importance"), scale, f"{place}.importance"),
        comparisons=parse_comparisons(fields.get("comparisons"), scale, f"{place}.comparisons"),
    )


def _parse_classes(document: Any, rows: Sequence[FailureMode]) -> tuple[str, ...]:
    """A class that a row has joins the list."""
    listed = DEFAULT_CLASSES if document is None else parse_choices(document, "classes")
    used = [row.special_class for row in rows if row.special_class]
    return parse_choices(list(dict.fromkeys([*listed, *used])), "classes")
