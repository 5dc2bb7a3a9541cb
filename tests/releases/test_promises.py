"""What each release stored still opens, and what it offered is still there."""

import gzip
import json
from pathlib import Path

import pytest
import requests

from apps.engine.ranking import rank
from apps.engine.study import parse_study
from apps.spreadsheets.reading import read_file
from tests.processes import Site, wait_until
from tests.releases.interface import interface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
FILES = sorted(file for release in RELEASES for file in [*release.glob("*study.json"), *release.glob("*.xlsx")])
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def expected_of(release):
    return json.loads((release / "expected.json").read_text())


def scores_of(result):
    return {row["id"]: row["score"] for row in result["ranking"]}


def holds(new, old):
    """Whether all of an old document is in a new one, which may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old


def test_the_first_release_is_on_record():
    assert "1.0" in [release.name for release in RELEASES]


@each_release
def test_no_route_field_option_or_name_has_gone(release):
    assert set((release / "interface.txt").read_text().splitlines()) - set(interface()) == set()


@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}-{file.name}")
def test_its_files_give_the_same_rankings(file):
    study = parse_study(read_file(file.read_bytes()).document)
    expected = expected_of(file.parent)["audited_scores" if file.name.startswith("audited") else "scores"]
    for method, scores in expected.items():
        assert scores_of(rank(study, method)) == pytest.approx(scores)


@each_release
@pytest.mark.parametrize("name", ["database.sqlite3.gz", "backup.zip"])
def test_its_stored_data_opens_whole_and_ranks_the_same(release, name, tmp_path):
    expected = expected_of(release)
    with Site(tmp_path) as site, requests.Session() as client:
        if name == "backup.zip":
            site.output_of("restore", release / name)
        else:
            (tmp_path / "data").mkdir()
            (tmp_path / "data/riskroom.sqlite3").write_bytes(gzip.decompress((release / name).read_bytes()))
        site.serve()
        client.headers["Authorization"] = f"Bearer {expected['token']}"
        project = f"{site.url}/api/v1/projects/{expected['project']}"

        def get(path):
            return client.get(f"{project}/{path}/").json()

        assert holds(get("study"), json.loads((release / "study.json").read_text()))
        assert (get("rounds")["count"], get("revisions")["count"], get("rounds/3/progress")["submitted"]) == (3, 1, 1)
        for path, answer in expected.get("answers", {}).items():
            assert holds(client.get(f"{site.url}/api/v1/{path}").json(), answer), path
        for method, scores in expected["scores"].items():
            stored = get(f"rankings/{method}")
            assert (scores_of(stored), stored["stale"]) == (scores, False)
            run = client.post(f"{project}/runs/", json={"method": method}).json()
            wait_until(lambda method=method, run=run: get(f"rankings/{method}")["run"] == run["id"], "it has run again")
            assert scores_of(get(f"rankings/{method}")) == pytest.approx(scores)
