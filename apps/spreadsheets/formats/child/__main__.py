"""Reads a line of JSON and then a file from standard input, and prints the file's sheets as JSON."""

import json
import sys
from importlib import import_module

from apps.engine.errors import InputError
from apps.engine.recipes import recipe_of
from apps.spreadsheets.formats.child import cap_memory


def main() -> None:
    request = json.loads(sys.stdin.buffer.readline())
    parser = import_module(f"{__package__}.{request['parser']}")
    cap_memory(request["max_memory"])
    try:
        sheets = parser.read(sys.stdin.buffer.read(), **request["options"])
        answer: dict[str, object] = {"sheets": [vars(sheet) for sheet in sheets]}
    except InputError as error:
        answer = {"fault": [(part, recipe_of(part)) for part in error.args]}
    sys.stdout.buffer.write(json.dumps(answer, ensure_ascii=False, default=list).encode())


if __name__ == "__main__":
    main()
