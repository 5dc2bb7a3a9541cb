"""Which of a person's tasks are news to them."""

from collections.abc import Iterable

from apps.workspace.home.tasks import Task


def marks(task: Task) -> set[str]:
    """One for the task, and one for its urgency. So each is told once, and a date that is moved counts anew."""
    name = f"{task.project.pk} {task.kind} {task.identity}"
    return {name, f"{name} {task.urgency} {task.due}"} if task.urgency else {name}


def all_marks(tasks: Iterable[Task]) -> list[str]:
    return sorted(mark for task in tasks for mark in marks(task))


def news_among(tasks: Iterable[Task], told: Iterable[str]) -> list[Task]:
    known = set(told)
    return [task for task in tasks if not marks(task) <= known]
