"""Effects that rows share, and linking repeated texts."""

from collections import defaultdict
from math import isnan

from rest_framework import serializers

from apps.analysis import models
from apps.api.base import ProjectView, find, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Code, Data, Document, Json, Key, Shape, Text
from apps.engine.errors import InputError
from apps.engine.fields import is_absent
from apps.engine.limits import MAX_EFFECTS
from apps.engine.study import GAP
from apps.engine.study.columns import EFFECT_COLUMNS
from apps.engine.study.severity import effect_dissent, effect_values
from apps.projects.access import can_facilitate, can_view
from apps.projects.changes import changing
from apps.projects.models import Member, Project
from apps.ratings.agreed import Agreement, agree
from apps.ratings.study import current_study
from apps.worksheet import deleting, effects, linking
from apps.worksheet.losses import Target

TEXT_KEYS = ["name", *(column.key for column in EFFECT_COLUMNS)]


class Effect(Document):
    id = Json(str)
    severity = Json(float | None, help_text="The agreed value, or else the group value of the revealed votes.")
    agreed = Json(str | None)
    rationale = Json(str)
    challenged = Json(bool, help_text="Whether its agreed, high severity stands against later votes that are lower.")
    severity_dissent = Json(bool, help_text="Whether a vote is a high severity, and the undecided value is not.")
    failure_modes = Json(list[str], help_text="The rows that have it.")

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {key: Json(str) for key in TEXT_KEYS}


class EffectChange(Body):
    agreed = Json(Code, required=False, allow_null=True, help_text="Its severity. Null withdraws the decision.")
    rationale = Text(help_text="Left out, it is the one that this term last had.")

    def get_fields(self) -> dict[str, serializers.Field]:
        return {**{key: Text() for key in TEXT_KEYS}, **super().get_fields()}


class NewEffect(EffectChange):
    name = Text(required=True)


class Joining(Body):
    effects = serializers.ListField(child=Key(), max_length=MAX_EFFECTS)
    agreed = Json(Code, required=False, help_text="By default it keeps the ratings of the most severe.")


class MismatchSide(Shape):
    effect = Json(str)
    severity = Json(float | None)
    decided = Json(bool, source="is_decided")
    failure_modes = Json(list[str])


class Mismatch(Shape):
    name = Json(str)
    effects = MismatchSide(many=True)


class Linked(Shape):
    modes = Json(int, help_text="How many failure modes have gained rows.")
    effects = Json(int)
    mismatches = Mismatch(many=True, help_text="Effects that read the same but differ in severity, and stay apart.")


class Repeat(Shape):
    name = Json(str)
    failure_modes = Json(list[str])


class Repeats(Shape):
    modes = Repeat(many=True)
    effects = Repeat(many=True)
    differing = Json(int, help_text="How many more effects linking would leave for a decision.")
    mismatches = Mismatch(many=True, help_text="Those that await a decision already.")


class EffectView(ProjectView):
    """A route that deals with a project's effects."""

    def effect(self, key: str) -> models.Effect:
        return find(self.project.effects.active(), "effect", key=key)

    def described(self, effect: models.Effect) -> Data:
        return next(entry for entry in _described(self.project) if entry["id"] == effect.key)


class EffectsView(EffectView):
    @operation(can_view, returns=Effect(many=True))
    def get(self) -> list[Data]:
        """List the effects that rows can share. A row without `effect_ids` has its own, which is not listed."""
        return _described(self.project)

    @operation(can_facilitate, body=NewEffect, returns=Effect(), status=201)
    def post(self, body: Data) -> Data:
        """Add an effect."""
        with changing(self.project):
            effect = effects.add_effect(self.member, _texts(body))
            _decide(self.member, effect, body)
        return self.described(effect)


class OneEffectView(EffectView):
    @operation(can_view, returns=Effect())
    def get(self, effect_id: str) -> Data:
        """Read an effect."""
        return self.described(self.effect(effect_id))

    @operation(can_facilitate, body=EffectChange, returns=Effect())
    def patch(self, body: Data, effect_id: str) -> Data:
        """Decide an effect's severity, or change its texts, on all its rows."""
        with changing(self.project):
            effect = self.effect(effect_id)
            effects.reword_effect(self.member, effect, _texts(body))
            _decide(self.member, effect, body)
        return self.described(effect)

    @operation(can_facilitate)
    def delete(self, effect_id: str) -> None:
        """Delete an effect from all its rows, whose severity can fall. `deletions/` can preview and undo this."""
        deleting.delete(self.member, Target("effect", effect=self.effect(effect_id).key))


class LinkView(ProjectView):
    @operation(can_facilitate, returns=Repeats())
    def get(self) -> Data:
        """See what linking repeated texts would join."""
        return vars(linking.repeats(self.project)) | {"mismatches": linking.mismatches(self.project)}

    @operation(can_facilitate, returns=Linked())
    def post(self) -> Data:
        """Link repeated texts: equal failure modes, and equal effects whose ratings are equal too. No score changes."""
        return vars(linking.link_repeated(self.member)) | {"mismatches": linking.mismatches(self.project)}


class JoinEffectsView(EffectView):
    @operation(can_facilitate, body=Joining, returns=Effect())
    def post(self, body: Data) -> Data:
        """Make one effect of several. This can change scores."""
        return self.described(linking.join_effects(self.member, body["effects"], body.get("agreed")))


def _texts(body: Data) -> Data:
    return {key: body[key] for key in TEXT_KEYS if key in body}


def _decide(actor: Member, effect: models.Effect, body: Data) -> None:
    if not body.keys() & {"agreed", "rationale"}:
        return
    now = next(entry for entry in _described(actor.project) if entry["id"] == effect.key)
    term = body.get("agreed", now["agreed"])
    if is_absent(term) and body.get("rationale"):
        raise InputError("rationale", "A rationale explains an agreed severity. Give one as `agreed`.")
    factor = actor.project.scale.factor(effects.severity_code(actor.project))
    code = None if is_absent(term) else factor.term(term, "agreed").code
    agree(actor, [Agreement(None, factor.code, code, body.get("rationale"), effect.key)])


def _described(project: Project) -> list[Data]:
    study, served = current_study(project), defaultdict(list)
    for row in study.failure_modes:
        for id in row.effect_ids:
            served[id].append(row.id)
    terms = study.scale.severity.terms if study.scale.severity else ()
    ratings = zip(
        effect_values(study).tolist(), study.effect_agreed.tolist(), effect_dissent(study).tolist(), strict=True
    )
    return [
        {
            "id": effect.id,
            "name": effect.name,
            **{column.key: effect.texts.get(column.key, "") for column in EFFECT_COLUMNS},
            "severity": None if isnan(value) else value,
            "agreed": None if agreed == GAP else terms[agreed].code,
            "rationale": effect.rationale,
            "challenged": effect.challenged,
            "severity_dissent": has_dissent,
            "failure_modes": served[effect.id],
        }
        for effect, (value, agreed, has_dissent) in zip(study.effects, ratings, strict=True)
    ]


routes = [
    route(f"{PROJECT}effects/", EffectsView, "effects"),
    route(f"{PROJECT}effects/<key:effect_id>/", OneEffectView, "effect"),
    route(f"{PROJECT}link/", LinkView, "link"),
    route(f"{PROJECT}link/effects/", JoinEffectsView, "join_effects"),
]
