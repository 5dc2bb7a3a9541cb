"""A script that calculates the workbook on standard input. It prints a line of JSON, and then the calculated workbook.

Formulas can ask for any amount of time and memory. In its own process, that costs their results and not the server.
"""

import json
import sys

import formualizer

from apps.spreadsheets.formats.child import cap_memory


def main() -> None:
    cap_memory(int(sys.argv[1]))
    answer = formualizer.recalculate_xlsx_bytes(sys.stdin.buffer.read())
    unknown = [function["name"] for function in answer["summary"].get("unknown_functions", ())]
    sys.stdout.buffer.write(json.dumps(unknown).encode() + b"\n" + answer["bytes"])


if __name__ == "__main__":
    main()
