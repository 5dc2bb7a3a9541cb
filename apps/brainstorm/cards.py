"""After the reveal: merging, rewording, parking and accepting the cards."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.analysis.models import FailureMode
from apps.brainstorm.models import Brainstorm, Card, Idea
from apps.brainstorm.subject import subject_of
from apps.brainstorm.wording import distinct_causes, distinct_effects, read_wording, wording_of
from apps.engine.errors import InputError
from apps.engine.fields import fold
from apps.engine.study.columns import MODE_COLUMNS
from apps.engine.study.items import path_of
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.ratings.rounds import open_round_of
from apps.worksheet.causes import add_effect_to
from apps.worksheet.entering import enter_rows


def lay_out(brainstorm: Brainstorm, ideas: Iterable[Idea]) -> None:
    """A card for each idea, in the order of their words: the order of writing could tell who wrote them."""
    ordered = sorted(ideas, key=lambda idea: (fold(idea.name), str(wording_of(idea))))
    cards = Card.objects.bulk_create(Card(brainstorm=brainstorm, **wording_of(idea)) for idea in ordered)
    for idea, card in zip(ordered, cards, strict=True):
        idea.card = card
    Idea.objects.bulk_update(ordered, ["card"], batch_size=200)


def merge(actor: Member, brainstorm: Brainstorm, card_ids: Collection[int]) -> Card:
    """The first keeps its name, and gains the effects and the causes of the others."""
    with changing(actor.project):
        cards = _waiting(brainstorm, card_ids)
        if len(cards) < 2:
            raise InputError("", _("Tick at least two cards to merge."))
        kept, *others = cards
        kept.function = next((card.function for card in cards if card.function), "")
        kept.effects = distinct_effects(effect for card in cards for effect in card.effects)
        kept.causes = distinct_causes(cause for card in cards for cause in card.causes)
        kept.state = Card.State.NEW
        kept.save()
        Idea.objects.filter(card__in=others).update(card=kept)
        Card.objects.filter(pk__in=[card.pk for card in others]).delete()
    return kept


def split(actor: Member, brainstorm: Brainstorm, card_id: int) -> None:
    """Back to the ideas as they were written."""
    with changing(actor.project):
        [card] = _waiting(brainstorm, [card_id])
        lay_out(brainstorm, card.ideas.all())
        card.delete()


def reword(actor: Member, brainstorm: Brainstorm, card_id: int, given: Mapping[str, Any]) -> None:
    with changing(actor.project):
        [card] = _waiting(brainstorm, [card_id])
        Card.objects.filter(pk=card.pk).update(**read_wording(given))


def park(actor: Member, brainstorm: Brainstorm, card_ids: Collection[int]) -> None:
    with changing(actor.project):
        for card in _waiting(brainstorm, card_ids):
            Card.objects.filter(pk=card.pk).update(state=Card.State.PARKED)


def accept(actor: Member, brainstorm: Brainstorm, card_ids: Collection[int]) -> None:
    """Each cause becomes a row of the failure mode, which gets all the effects. One that the item has already grows."""
    with changing(actor.project):
        brainstorm.refresh_from_db()
        subject = subject_of(actor.project, brainstorm.item)
        for card in _waiting(brainstorm, card_ids):
            requirement = subject.requirements.get(card.function, "")
            place = {
                "item": brainstorm.item,
                "step": subject.step,
                "function": card.function,
                "requirement": requirement,
            }
            row = _enter(actor, card, place)
            for effect in card.effects:
                add_effect_to(actor, row.key, name=effect)
            Card.objects.filter(pk=card.pk).update(state=Card.State.ACCEPTED, row_key=row.key)


def _enter(actor: Member, card: Card, place: dict[str, str]) -> FailureMode:
    """Returns a row of the card's failure mode."""
    of_item = [row for row in actor.project.failure_modes.active() if path_of(row.item) == path_of(place["item"])]
    of_function = [row for row in of_item if fold(row.function) == fold(card.function)]
    of_mode = [row for row in of_function if fold(row.name) == fold(card.name)]
    mode = {column.key: column.of(of_mode[0]) for column in MODE_COLUMNS} if of_mode else place | {"name": card.name}
    known = {fold(row.cause) for row in of_mode}
    causes = [cause for cause in card.causes if fold(cause["text"]) not in known]
    entries = [mode | {"cause": cause["text"], "lower_item": cause["element"]} for cause in causes]
    if of_mode and not entries:
        return of_mode[0]
    kin = of_mode or of_function or of_item
    rows = enter_rows(actor, entries or [mode], after=kin[-1] if kin else None, continuing=False)
    if round_ := open_round_of(actor.project):
        round_.chosen.add(*rows)
    return rows[0]


def _waiting(brainstorm: Brainstorm, card_ids: Collection[int]) -> list[Card]:
    cards = [card for card in brainstorm.cards.exclude(state=Card.State.ACCEPTED) if card.pk in card_ids]
    if len(cards) < len(set(card_ids)):
        raise Conflict(_("A card has been accepted or merged meanwhile, so nothing was changed."))
    return cards
