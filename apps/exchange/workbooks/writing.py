"""From a study file to the workbook. No Django here, so that it can be done in a small process of its own."""

import hashlib
import io
from dataclasses import dataclass
from importlib.metadata import version
from itertools import count

import orjson

from apps.engine.language import in_english
from apps.engine.methods.base import Options
from apps.engine.ranking import ENGINE_VERSION
from apps.engine.study import parse_study
from apps.exchange.ranking_sheets import write_ranking_sheets
from apps.rankings.worker.calculation import Report
from apps.spreadsheets.study_workbook import new_workbook
from apps.spreadsheets.workbook.writing import write_sheets

# Besides one for each method.
USUAL_SHEETS = 11


@dataclass(frozen=True)
class Source:
    """All that a workbook is made from."""

    document_json: bytes
    options: dict[str, Options]

    @property
    def digest(self) -> str:
        rest = orjson.dumps([self.options, ENGINE_VERSION, version("riskroom")])
        return hashlib.sha256(self.document_json + rest).hexdigest()


@in_english()
def write_workbook(source: Source, report: Report = lambda fraction: None) -> bytes:
    """The study's sheets, and its rankings by every method that fits, computed on that very study.

    It is the same for every reader: its headings are what the import knows it by.
    """
    study = parse_study(orjson.loads(source.document_json))
    # Each sheet is begun, and later packed.
    steps, total = count(1), 2 * (USUAL_SHEETS + len(source.options))
    stream = io.BytesIO()
    with new_workbook(stream, on_step=lambda: report(min(next(steps) / total, 1.0))) as workbook:
        write_sheets(workbook, study)
        write_ranking_sheets(workbook, study, source.options)
    return stream.getvalue()
