"""docs/api.md and docs/study-file.md say what is true."""

import json
import re
import shutil
import subprocess
import sys

from apps.api.errors import CODES
from apps.engine import study
from apps.engine.methods import METHODS
from apps.engine.ranking import rank
from apps.engine.scales import parse_scale
from apps.engine.study.structure import EFFECT_KEYS
from tests.api.clients import PREFIX
from tests.api.scene import ROUTES
from tests.helpers import missing
from tests.processes import RISKROOM, ROOT, product_environment, serving

API, STUDY_FILE = ((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("api.md", "study-file.md"))


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.S)


def quoted(text):
    return set(re.findall(r"`(\w+)`", text))


def test_the_examples_work_against_a_real_server(tmp_path):
    if not all(map(shutil.which, ["sh", "curl", "jq"])):
        missing("sh, curl and jq are not all on PATH.")
    settings = {"RISKROOM_DATA_DIR": tmp_path, "DATABASE_URL": ""}

    def run(*command):
        environment = product_environment(**settings)
        done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, timeout=60)
        assert done.returncode == 0, done
        return done.stdout.decode("utf-8").splitlines()

    with serving(tmp_path / "server.log", **settings) as url:
        [token] = run(*RISKROOM, "token", "dashboard", "--create-user")
        settings.update(RISKROOM_URL=url, RISKROOM_TOKEN=token)
        first, round_, importing = blocks(API, "sh")
        ranking, imported = run("sh", "-ec", first), run("sh", "-ec", importing)
        [pulled] = (run(sys.executable, "-c", script) for script in blocks(API, "python"))
        revealed = run("sh", "-ec", first + round_)[-1]

    rows = [line.split(",") for line in ranking[1:]]
    assert [row[:3] for row in rows] == [["1", "FM2", "Hose cracks"], ["2", "FM1", "Seal leaks"]]
    assert json.loads(*imported) == {"title": "Feed pump", "warnings": []}
    assert json.loads(revealed) == {"S": "8", "O": "4", "D": "3"}
    scores = [f"{rank} {name} {float(score):.2f}" for rank, _id, name, score, *_rest in rows]
    assert pulled == ["Brake line (up to date)", *scores, "Unchanged"]


def test_the_tables_have_every_route_and_every_error():
    def outline(path):
        return re.sub(r"{\w+}", "{}", path.removeprefix(PREFIX).replace("…/", "projects/{}/"))

    rows = re.findall(r"^\| `(\S+/)` \| ([A-Z, ]+) \|", API, re.M)
    listed = {(outline(path), method) for path, methods in rows for method in methods.split(", ")}
    assert listed == {(outline(path), method) for path, methods in ROUTES.values() for method in methods}
    assert {int(status): code for status, code in re.findall(r"^\| (\d+) \| `(\w+)`", API, re.M)} == CODES


def test_the_reference_has_every_key_of_the_study_file():
    for heading, keys in [
        ("The study", study.STUDY_KEYS),
        ("A member", study.MEMBER_KEYS),
        ("An effect", EFFECT_KEYS),
        ("A failure mode", study.FAILURE_MODE_KEYS),
        ("An action", study.ACTION_KEYS),
    ]:
        section = STUDY_FILE.split(f"\n## {heading}\n")[1].split("\n## ")[0]
        assert quoted(" ".join(re.findall(r"^\|[^|]+", section, re.M))) == keys


def test_the_sample_study_gives_the_sample_result():
    document, scale, result = map(json.loads, blocks(STUDY_FILE, "json"))
    sample = study.parse_study(document)
    assert sample.warnings == [] and parse_scale(scale).codes == ("S", "C")
    assert json.loads(json.dumps(rank(sample, "rpn")), parse_float=lambda text: round(float(text), 9)) == result
    for method in METHODS:
        details, working = re.search(rf"^\| `{method}` \|(.*)\|(.*)\|", STUDY_FILE, re.M).groups()
        ranked = rank(sample, method)
        assert (quoted(details), quoted(working)) == (set(ranked["ranking"][0]["details"]), set(ranked["working"]))
