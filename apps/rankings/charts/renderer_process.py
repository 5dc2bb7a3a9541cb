"""The program that `renderer` starts. It answers each line of JSON with one, and ends when its input does."""

import json
import os
import signal
import sys

import vl_convert


def main() -> None:
    # Ctrl-C reaches every process of the terminal.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever the library prints must not pass for an answer.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    for line in sys.stdin.buffer:
        spec, config = json.loads(line)
        try:
            answer = {"svg": vl_convert.vegalite_to_svg(spec, config=config, allowed_base_urls=[])}
        except ValueError as error:
            answer = {"error": str(error)}
        answers.write(json.dumps(answer).encode() + b"\n")
        answers.flush()


if __name__ == "__main__":
    main()
