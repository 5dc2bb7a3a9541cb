"""What the outline knows of a brainstorm's item, and so what members are prompted with."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.engine.study.items import path_of
from apps.projects.models import Project
from apps.worksheet.outline import outline, walk


@dataclass(frozen=True)
class Subject:
    exists: bool
    step: str
    # Each function's requirement, which may be empty.
    requirements: dict[str, str]
    elements: list[str]


def subject_of(project: Project, item: str) -> Subject:
    nodes = (node for node in walk(outline(project)) if node.kind == "item")
    node = next((node for node in nodes if path_of(node.item) == path_of(item)), None)
    children = node.children if node else []
    functions = [child for child in children if child.kind == "function"]
    parts = [child.name for child in children if child.kind == "item"]
    return Subject(
        exists=node is not None,
        step=node.step if node else "",
        requirements={child.name: next(iter(child.requirements), "") for child in functions},
        elements=[*parts, *_usual_elements(project.kind)],
    )


def _usual_elements(kind: str) -> list[str]:
    if kind == "design":
        return [_("Geometry"), _("Material"), _("Interface"), _("Environment"), _("Use")]
    if kind == "software":
        return [_("Code"), _("Data"), _("Configuration"), _("Dependency"), _("Infrastructure"), _("People")]
    return [_("People"), _("Machine"), _("Material"), _("Method"), _("Measurement"), _("Environment")]
