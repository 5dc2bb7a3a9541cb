import re
import subprocess
import sys
import venv
from io import BytesIO
from zipfile import ZipFile

import pytest
import requests
from pypdf import PdfReader

from tests.helpers import missing
from tests.processes import ROOT
from tests.system.clients import Facilitator

pytestmark = pytest.mark.slow

NOTEBOOK = """
import riskroom
print(riskroom.__file__)
print(riskroom.rank(riskroom.example("car-lamp"), "dlowg")["ranking"][0]["id"])
"""


def pip(*arguments):
    return subprocess.run([sys.executable, "-m", "pip", *map(str, arguments)], capture_output=True, text=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    if "No matching distribution found for hatchling" in build.stderr:
        missing("pip cannot fetch hatchling, which builds the wheel.")
    assert build.returncode == 0, build.stderr
    return next(folder.glob("*.whl"))


def files_in(*folders):
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*") if path.is_file()]
    return {path.relative_to(ROOT).as_posix() for path in paths if path.suffix != ".pyc" and path.name[0] != "."}


def test_the_wheel_holds_the_code_the_templates_the_static_files_and_nothing_else(wheel):
    packed = {name for name in ZipFile(wheel).namelist() if ".dist-info/" not in name}

    code = files_in("apps", "fmea_site", "riskroom")
    assert packed == code | {f"fmea_site/{name}" for name in files_in("templates", "static")}


def test_the_wheel_alone_serves_translated_pages_ranks_through_redis_makes_a_pdf_and_imports(wheel, fresh_site, redis):
    site = fresh_site
    # Without the test tools, which would hide a dependency that is not declared.
    environment = site.folder / "venv"
    venv.create(environment)
    install = pip(
        "--python", environment / "bin/python", "install", "--no-compile", "-c", ROOT / "constraints.txt", wheel
    )
    assert install.returncode == 0, install.stderr
    # A mark that the checkout's files lack.
    for asset in ("static/css/riskroom.css", "templates/base.html"):
        with next(environment.glob(f"lib/*/site-packages/fmea_site/{asset}")).open("a") as file:
            file.write("/* from the wheel */")
    facilitator, riskroom = Facilitator(site), environment / "bin/riskroom"
    site.settings["REDIS_URL"] = redis.url
    site.settings["PYTHONPATH"] = ""  # An inherited one could name the checkout.
    site.start_web([riskroom, "serve", "--port", str(site.port)])
    site.start([riskroom, "worker"])

    page = requests.get(f"{site.url}/accounts/login/").text
    assets = {path: requests.get(site.url + path) for path in re.findall(r'"(/static/[^"]+)"', page)}
    project = facilitator.post("examples/car-lamp/copy/")["id"]

    assert "from the wheel" in page
    assert "from the wheel" in assets["/static/css/riskroom.css"].text
    assert all(asset.ok for asset in assets.values())
    assert facilitator.finished(facilitator.start(project, "dlowg"))["result"]["ranking"][0]["id"] == "M3"

    chinese = requests.get(f"{site.url}/accounts/login/", headers={"Accept-Language": "zh"}).text
    assert "忘记密码" in chinese

    report = facilitator.call("GET", f"projects/{project}/export/?format=pdf")
    assert report.ok, report.text
    assert "failure mode and effects analysis" in PdfReader(BytesIO(report.content)).pages[0].extract_text().lower()

    # -I keeps the checkout off the path.
    notebook = subprocess.run([environment / "bin/python", "-I", "-c", NOTEBOOK], capture_output=True, text=True)
    assert notebook.returncode == 0, notebook.stderr
    source, first = notebook.stdout.splitlines()
    assert "site-packages" in source
    assert first == "M3"
