"""Moving votes and decisions between a row's own severity and an effect's. All of it happens inside a change."""

from collections.abc import Mapping, Sequence

from django.db import connection

from apps.engine.scales import Factor
from apps.engine.study.flat import joined
from apps.projects.models import Project
from apps.ratings.cells import Cell, about
from apps.ratings.models import AgreedRating, Rating

STORES = (Rating, AgreedRating)


def move_to_effects(effects_by_row: Mapping[int, int], factor: Factor) -> None:
    """Each row's own severity, with its past, becomes that of a new effect. Both are given by primary key."""
    moves = [(effect, row, factor.code) for row, effect in effects_by_row.items()]
    # In plain SQL, because an import moves thousands.
    with connection.cursor() as cursor:
        for model in STORES:
            change = f"UPDATE {model._meta.db_table} SET effect_id = %s, failure_mode_id = NULL"
            cursor.executemany(f"{change} WHERE failure_mode_id = %s AND factor = %s", moves)


def clear_cell(cell: Cell) -> None:
    for model in STORES:
        model.objects.filter(**cell.columns).delete()


def copy_cell(source: Cell, target: Cell) -> None:
    """The target loses what it had, and ranks exactly as the source does."""
    clear_cell(target)
    for model in STORES:
        records = list(model.objects.filter(**source.columns).order_by("pk"))
        for record in records:
            record.pk = None
            record.failure_mode_id, record.effect_id = target.row, target.effect
        model.objects.bulk_create(records)  # type: ignore[arg-type]


def is_untouched(cell: Cell) -> bool:
    """Whether nobody has voted on it, not even blind, and no decision is in force."""
    has_votes = Rating.objects.filter(**cell.columns).exclude(term="").exists()
    return not has_votes and not AgreedRating.objects.filter(**cell.columns, set_aside_at=None).exists()


def gather_uncounted(project: Project, targets: Mapping[Cell, Cell], factor: Factor) -> None:
    """For cells that are joined to others: votes that do not count yet go along. A member's highest one stays."""
    cells = {*targets, *targets.values()}
    waiting = Rating.objects.filter(about(cells), ballot__round__project=project, ballot__counted=False)
    highest: dict[tuple[int, Cell], Rating] = {}
    for rating in sorted(waiting.filter(factor=factor.code).exclude(term=""), key=lambda vote: factor.index(vote.term)):
        if rating.cell in cells:
            highest[rating.ballot_id, targets.get(rating.cell, rating.cell)] = rating
    for (ballot, target), rating in highest.items():
        if rating.cell != target:
            Rating.objects.filter(ballot=ballot, **target.columns).delete()
            Rating.objects.filter(pk=rating.pk).update(**target.columns)


def gather_rationales(decision_pk: int, rationales: Sequence[str]) -> None:
    """Equal decisions that are joined keep all their reasons."""
    AgreedRating.objects.filter(pk=decision_pk).update(rationale=joined(rationales))
