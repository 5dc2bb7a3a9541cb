from functools import cache

from apps.exchange.originals import keep_imported
from apps.spreadsheets.reading import Choices, read_file
from benchmarks.studies import varied_study
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations
from tests.spreadsheets.files import ROWS, csv_file, xlsx_file

RIGHTS = {
    **each("exchange", "original original_file", GET=MEMBERS),
    **each("exchange", "delete_original", POST=FACILITATOR),
    **each("exchange", "update update_preview", GET=FACILITATOR, POST=FACILITATOR),
    **operations("original", GET=MEMBERS, DELETE=FACILITATOR),
    **operations("update preview_update", POST=FACILITATOR),
}
BODIES = {("update", "POST"): varied_study(2, 2), ("preview_update", "POST"): varied_study(2, 2)}


@cache
def workbook():
    data = xlsx_file(ROWS)
    return data, read_file(data)


def furnish(scene):
    keep_imported(scene.cast.project, "line.xlsx", *workbook(), Choices())
    uploads = scene.cast.facilitator.user.uploads
    return {"update_id": uploads.create(filename="line.csv", data=csv_file(ROWS), target=scene.cast.project).pk}
