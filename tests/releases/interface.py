"""All that a program can rely on, as lines of text. A later release may add lines, and never lose one."""

import argparse
import inspect
from importlib import import_module

from django.core.management import load_command_class
from drf_spectacular.generators import SchemaGenerator

import riskroom
from apps.engine.checks import CHECKS
from apps.engine.comparison import compare
from apps.engine.examples import EXAMPLES
from apps.engine.methods import METHODS
from apps.engine.ranking import rank
from apps.engine.scales import PRESETS
from apps.engine.study import ACTION_KEYS, FAILURE_MODE_KEYS, MEMBER_KEYS, STUDY_KEYS, parse_study
from apps.engine.study.own_columns import COLUMN_KEYS
from apps.engine.study.structure import EFFECT_KEYS, OUTLINE_KEYS
from apps.engine.study.waivers import WAIVER_KEYS
from apps.spreadsheets.forms import LAYOUTS
from apps.webhooks.models import Topic
from fmea_site import file_commands
from tests.every_route.walking import site_routes

COMMANDS = ("serve", "worker", "invite", "password", "token", "backup", "restore")
PYTHON_NAMES = {
    "riskroom": ["read", "from_dict", "example", "rank", "compare", "trust", "InputError"],
    "apps.engine.errors": ["InputError"],
    "apps.engine.scales": ["parse_scale"],
    "apps.engine.study": ["parse_study"],
    "apps.engine.ranking": ["rank", "check_options"],
    "apps.engine.comparison": ["compare"],
    "apps.engine.explain": ["explain"],
    "apps.engine.stability": ["trust"],
    "apps.engine.methods": ["Method", "Option", "get_method", "available_methods"],
    "apps.spreadsheets.reading": ["read_file", "Choices"],
}
STUDY_PARTS = {
    "": STUDY_KEYS,
    "members.": MEMBER_KEYS,
    "failure_modes.": FAILURE_MODE_KEYS,
    "actions.": ACTION_KEYS,
    "effects.": EFFECT_KEYS,
    "outline.": OUTLINE_KEYS,
    "columns.": COLUMN_KEYS,
    "waivers.": WAIVER_KEYS,
}


def interface():
    return sorted({*_routes(), *_api_fields(), *_commands(), *_documents(), *_codes(), *_python_names()})


def _routes():
    return (f"route {name} {pattern}" for name, pattern in site_routes().items())


def _api_fields():
    schema = SchemaGenerator().get_schema(public=True)
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            call = f"api {method.upper()} {path.removeprefix('/api/v1/')}"
            yield from (
                f"{call} ?{entry['name']}" for entry in operation.get("parameters", ()) if entry["in"] == "query"
            )
            answers = {status: answer for status, answer in operation["responses"].items() if status != "4XX"}
            for part, body in ({"body": operation.get("requestBody", {})} | answers).items():
                for kind, content in body.get("content", {}).items():
                    names = _property_names(content["schema"], schema["components"]["schemas"])
                    yield from (f"{call} {part} {name}" for name in [kind, *names])


def _property_names(shape, components, prefix=""):
    if "$ref" in shape:
        shape = components[shape["$ref"].rsplit("/", 1)[1]]
    for name, inner in shape.get("properties", {}).items():
        yield prefix + name
        yield from _property_names(inner, components, f"{prefix}{name}.")
    inners = [shape.get("items"), shape.get("additionalProperties")]
    for inner in [*inners, *shape.get("allOf", ()), *shape.get("anyOf", ()), *shape.get("oneOf", ())]:
        if isinstance(inner, dict):
            yield from _property_names(inner, components, prefix)


def _commands():
    for name in COMMANDS:
        parser = argparse.ArgumentParser()
        load_command_class("fmea_site", name).add_arguments(parser)
        yield from _options(name, parser)
    for action in file_commands.build_parser()._subparsers._group_actions:
        for name, parser in action.choices.items():
            yield from _options(name, parser)


def _options(command, parser):
    for action in parser._actions:
        for option in action.option_strings or [action.dest]:
            yield f"command {command} {option}"
            yield from (f"command {command} {option} {choice}" for choice in action.choices or ())


def _documents():
    yield from (f"study {prefix}{key}" for prefix, keys in STUDY_PARTS.items() for key in keys)
    for name, scale in PRESETS.items():
        for factor in scale.factors:
            yield f"scale {name} {factor.code} {' '.join(term.code for term in factor.terms)}"
    study = parse_study(EXAMPLES["cnc-hydraulics"].document())
    results = {key: rank(study, key) for key in METHODS}
    for key, result in results.items():
        row = result["ranking"][0]
        nested = {"": result, "ranking.": row, "ranking.details.": row["details"], "working.": result["working"]}
        yield from (f"result {key} {prefix}{name}" for prefix, fields in nested.items() for name in fields)
        for option in METHODS[key].options:
            yield f"option {key} {option.name} default {option.default}"
            yield from (f"option {key} {option.name} {choice}" for choice in option.choices)
    yield from (f"comparison {name}" for name in compare(results))


def _codes():
    yield from (f"check {code}" for code in CHECKS)
    yield from (f"layout {key}" for key in LAYOUTS)
    yield from (f"webhook {topic}" for topic in Topic.values)


def _python_names():
    yield from (f"python riskroom.{name}" for name in riskroom.__all__)
    for document in (riskroom.Result, riskroom.MethodComparison, riskroom.Stability):
        yield from (f"python riskroom.{document.__name__} {key}" for key in document.__annotations__)
    for module, names in PYTHON_NAMES.items():
        for name in names:
            parameters = inspect.signature(getattr(import_module(module), name)).parameters
            yield from (f"python {module}.{name} {place} {parameter}" for place, parameter in enumerate(parameters))
