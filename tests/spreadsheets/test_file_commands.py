import json
import subprocess
import sys

import pytest

from apps.engine.methods import METHODS
from apps.engine.scales import PRESETS
from fmea_site.file_commands import main
from tests.spreadsheets.files import HEADER, ROWS, csv_file, xlsx_file


@pytest.fixture
def run(tmp_path, capsys):
    def run_command(command, *arguments, data=None):
        path = tmp_path / "worksheet"
        path.write_bytes(csv_file([*ROWS, ["Dent", "", 1, 1]]) if data is None else data)
        status = main([command, str(path), *arguments])
        return status, *capsys.readouterr()

    return run_command


def scores(output):
    return [(row["name"], row["score"]) for row in json.loads(output)["ranking"]]


def test_rank_prints_the_result_and_sends_warnings_to_standard_error(run):
    status, output, errors = run("rank", "--method", "rpn", "--format", "json")
    assert (status, scores(output), json.loads(output)["unrated"]) == (0, [("Crack", 90), ("Leak", 84)], ["FM3"])
    assert "warning: Row 4: There is no rating for severity" in errors


def test_the_table_shows_ranks_notes_and_the_unrated(run):
    lines = run("rank", "--method", "fwgm", "--option", "levels=21")[1].splitlines()
    assert lines[0].split()[:2] == ["Rank", "Score"]
    assert lines[-1] == "Unrated: FM3"
    assert any("equal weights" in line for line in lines)


def test_csv_has_no_byte_order_mark(run):
    assert run("rank", "--format", "csv")[1].startswith("rank,id,name,score,cumulative_share\r\n1,FM2,Crack,90")


def test_sheet_scale_and_direction_can_be_given(run, tmp_path):
    (tmp_path / "scale.json").write_text(json.dumps(PRESETS["1-5"].to_object()))
    data = xlsx_file(sheets={"Pump": ROWS, "Valve": [HEADER, ["Stuck", 2, 3, 1]]})
    for scale in ("1-5", str(tmp_path / "scale.json")):
        options = ["--sheet", "Valve", "--scale", scale, "--backwards", "D", "--format", "json"]
        assert scores(run("rank", *options, data=data)[1]) == [("Stuck", 30)]


def test_compare_uses_every_method_that_fits_and_says_why_the_others_do_not(run):
    comparison = json.loads(run("compare", "--top", "1", "--format", "json")[1])
    assert (comparison["methods"], comparison["top"]) == (list(METHODS), 1)
    assert "ap is left out" in run("compare", data=csv_file([row[:3] for row in ROWS]))[1]


@pytest.mark.parametrize("arguments", [["compare"], *(["rank", "--format", form] for form in ("table", "json", "csv"))])
def test_control_characters_do_not_reach_the_terminal(run, arguments):
    text = "a\x1b[2J\x9b\x07\u202eb"
    mode = {"id": text, "name": text, "agreed": {"S": 1, "O": 1, "D": 1}, text: 1}
    study = {"format": "riskroom-study", "version": 1, "title": "t", "failure_modes": [mode]}
    status, output, errors = run(*arguments, data=json.dumps(study).encode())
    assert status == 0
    assert not set(output + errors) & set("\x1b\x9b\x07\u202e")


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["--method", "best"], 1, "Choose from: rpn"),
        (["--option", "levels=3"], 1, "no such option"),
        (["--option", "levels"], 2, "NAME=VALUE"),
        (["--option", "a=1", "--option", "a=2"], 1, "twice"),
        (["--scale", "1-99"], 1, "neither a file nor one of"),
        (["--sheet", "Pump"], 1, "A CSV file has no sheets"),
        (["--header-row", "0"], 2, "whole number"),
    ],
)
def test_bad_input_gives_a_message_and_a_status(run, arguments, status, cause):
    outcome = run("rank", *arguments)
    assert outcome[:2] == (status, "")
    assert cause in outcome[2].splitlines()[-1]


def test_a_missing_file_is_named(tmp_path, capsys):
    assert main(["compare", str(tmp_path / "absent.csv")]) == 1
    assert "absent.csv: The file cannot be read" in capsys.readouterr().err


def test_help_lists_each_method_and_option(run):
    status, output, _ = run("rank", "--help")
    assert status == 0
    assert all(f"{option.name}=" in output for method in METHODS.values() for option in method.options)


def test_standard_input_is_ranked_without_loading_django():
    script = (
        "import sys; from fmea_site.file_commands import main; main(['rank', '-']); sys.exit('django' in sys.modules)"
    )
    process = subprocess.run([sys.executable, "-c", script], input=csv_file(ROWS), capture_output=True, check=True)
    assert b"Crack" in process.stdout


def test_further_sheets_are_ranked_together_when_named(run):
    data = xlsx_file(sheets={"Pump": ROWS, "Valve": [HEADER, ["Stuck", 10, 10, 10]]})
    assert scores(run("rank", "--format", "json", "--part", "*", data=data)[1])[0] == ("Stuck", 1000)
