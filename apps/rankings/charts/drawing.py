"""From a Vega-Lite spec to SVG that can stand inside a page, or alone as a file."""

import hashlib
from typing import Any
from urllib.parse import urlencode
from xml.etree import ElementTree

import orjson
from django.http import HttpRequest, HttpResponse
from django.utils.safestring import SafeString, mark_safe

from apps.engine.language import current_language, shown, with_local_separators
from apps.languages.direction import ordered_label
from apps.projects.downloads import attachment
from apps.projects.models import Project
from apps.rankings.charts import renderer
from apps.rankings.charts.labels import plain
from apps.rankings.charts.theme import CONFIG, DEFAULT_WIDTH, TOKENS, WIDTHS, Spec

KEPT_PER_PROJECT = 300

SVG = "http://www.w3.org/2000/svg"

ElementTree.register_namespace("", SVG)


def draw(project: Project, spec: Spec) -> SafeString:
    """Draws each spec once. Its `description` becomes the picture's name for screen readers."""
    digest = hashlib.sha256(orjson.dumps([spec, CONFIG, TOKENS, current_language()])).hexdigest()
    chart = project.drawn_charts.filter(digest=digest).first()
    if chart is None:
        chart, _created = project.drawn_charts.get_or_create(
            digest=digest, defaults={"svg": _render(spec, f"chart-{digest[:12]}-")}
        )
        _forget_oldest(project)
    return mark_safe(chart.svg)


def chart_width(request: HttpRequest) -> int:
    """The widest standard width that fits the room which the page reports."""
    try:
        room = int(request.GET["width"])
    except (KeyError, ValueError):
        return DEFAULT_WIDTH
    return max((width for width in WIDTHS if width <= room), default=WIDTHS[0])


def chart_response(request: HttpRequest, project: Project, spec: Spec, name: str) -> HttpResponse:
    """The answer to both requests of `rankings/parts/chart.html`: the page's own, and the download link."""
    svg, kind = draw(project, spec), "image/svg+xml; charset=utf-8"
    return (
        HttpResponse(svg, content_type=kind)
        if "HX-Request" in request.headers
        else attachment(svg, f"{name}.svg", kind)
    )


def _forget_oldest(project: Project) -> None:
    for oldest_kept in project.drawn_charts.order_by("-pk").values_list("pk", flat=True)[KEPT_PER_PROJECT - 1 :][:1]:
        project.drawn_charts.filter(pk__lt=oldest_kept).delete()


def _render(spec: Spec, id_prefix: str) -> str:
    root = ElementTree.fromstring(renderer.to_svg(_drawable(spec), CONFIG | _number_locale()))
    for element in root.iter():
        # To a screen reader the chart is one picture, and its table gives the numbers.
        element.attrib.pop("role", None)
        element.attrib.pop("aria-roledescription", None)
        element.text = element.text and ordered_label(element.text)
        _name_colours(element)
        _prefix_ids(element, id_prefix)
    _name_targets(root, spec.get("usermeta", {}).get("targets", []))
    root.attrib |= {"class": "drawn", "role": "img", "aria-label": plain(spec.get("description", ""))}
    return ElementTree.tostring(root, encoding="unicode")


def _number_locale() -> Spec:
    decimal, thousands = with_local_separators("."), with_local_separators(",")
    return {"locale": {"number": {"decimal": decimal, "thousands": thousands, "grouping": [3], "currency": ["", ""]}}}


def _drawable(value: Any) -> Any:
    """A control character in any text would stop the renderer."""
    if isinstance(value, dict):
        return {key: _drawable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_drawable(entry) for entry in value]
    return "\n".join(map(plain, shown(value).split("\n"))) if isinstance(value, str) else value


def _name_targets(root: ElementTree.Element, targets: list[Spec]) -> None:
    """Each mark of the layer named "targets" gets its tooltip, and the query that a click on it adds to the page's."""
    for group in root.iter(f"{{{SVG}}}g"):
        if "targets_marks" in group.get("class", "").split():
            for mark, target in zip(list(group), targets, strict=True):
                mark.set("data-opens", urlencode(target["query"]))
                ElementTree.SubElement(mark, f"{{{SVG}}}title").text = plain(target["title"])


def _name_colours(element: ElementTree.Element) -> None:
    classes = [f"{part}-{TOKENS[colour]}" for part in ("fill", "stroke") if (colour := element.get(part)) in TOKENS]
    if classes:
        element.set("class", " ".join([*element.get("class", "").split(), *classes]))


def _prefix_ids(element: ElementTree.Element, prefix: str) -> None:
    """Every chart numbers its clip paths from 1, so two on one page would be cut to each other's shapes."""
    for name, value in list(element.items()):
        if name == "id":
            element.set(name, prefix + value)
        elif name in ("clip-path", "fill", "stroke"):
            element.set(name, value.replace("url(#", f"url(#{prefix}"))
