import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import riskroom
from fmea_site.file_commands import main
from tests.helpers import example
from tests.spreadsheets.files import ROWS, csv_file


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "study.json"
    path.write_text(json.dumps(example("cnc-hydraulics")))
    return path


@pytest.mark.parametrize(
    ("command", "call"),
    [
        ("rank --method fwgm --option levels=21", lambda study: riskroom.rank(study, "fwgm", levels=21)),
        ("compare --top 4", lambda study: riskroom.compare(study, top=4)),
        ("trust --draws 10 --seed 3", lambda study: riskroom.trust(study, draws=10, seed=3)),
    ],
    ids=["rank", "compare", "trust"],
)
def test_each_function_gives_the_document_that_its_command_prints(path, capsys, command, call):
    assert main([*command.split(), str(path), "--format", "json"]) == 0
    assert call(riskroom.read(path)) == json.loads(capsys.readouterr().out)


def test_the_trust_table_gives_each_row_s_interval(path, capsys):
    main(["trust", str(path), "--method", "rpn", "--draws", "20"])
    first = riskroom.trust(riskroom.read(path), "rpn", draws=20)["methods"]["rpn"]["rows"][0]
    line = capsys.readouterr().out.splitlines()[2]
    assert line.split()[:6] == [
        "1",
        str(first["low"]),
        "to",
        str(first["high"]),
        f"{first['top_chance']:.0%}",
        first["id"],
    ]


def test_a_doubtful_row_is_a_warning_and_a_guess_can_be_corrected(tmp_path):
    path = tmp_path / "sheet.csv"
    path.write_bytes(csv_file([*ROWS, ["Dent", "", 1, 1]]))
    with pytest.warns(riskroom.ReadingWarning) as caught:
        study = riskroom.read(path, scale="1-10", backwards="D")
    assert any("Row 4: There is no rating for severity" in str(warning.message) for warning in caught)
    assert {row["name"]: row["score"] for row in riskroom.rank(study)["ranking"]} == {
        name: severity * occurrence * (11 - detection) for name, severity, occurrence, detection in ROWS[1:]
    }


def test_bad_input_names_its_place():
    with pytest.raises(riskroom.InputError, match=r"options\.level: FWGM has no such option"):
        riskroom.rank(riskroom.example(), "fwgm", level=21)
    with pytest.raises(TypeError, match=r"from riskroom\.read"):
        riskroom.compare("pump.xlsx")


def test_the_manual_s_examples_run_without_django(tmp_path):
    manual = Path(__file__).parents[1].joinpath("docs/library.md").read_text(encoding="utf-8")
    script = "\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL))
    script += "import sys; assert 'django' not in sys.modules"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stderr, done.stdout.splitlines()[-1:]) == ("", ["Seal leaks"])
