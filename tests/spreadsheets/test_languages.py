import pytest

from apps.spreadsheets.text import decode
from tests.spreadsheets.files import ratings, read, roles
from tests.spreadsheets.test_columns import CLASSIC_ROLES, CLASSIC_ROW

HEADERS = {
    "cp949": "부품;잠재적 고장 형태;고장의 영향;심각도;고장 원인;발생도;검출도;위험 우선순위;권고 조치 사항;담당자",
    "cp932": "部品名;故障モード;故障の影響;影響度;故障の原因;発生頻度;検出度;危険優先数;推奨処置;担当者",
    "ascii": "Komponen;Mode Kegagalan;Efek Kegagalan;Tingkat Keparahan;Penyebab;Kejadian;Deteksi;RPN;Tindakan;PIC",
    "cp1254": "Parça;Olası Hata Türü;Hatanın Etkileri;Şiddet;Hatanın Nedenleri;Olasılık;Saptama;RÖS;"
    "Önerilen Faaliyetler;Sorumlu",
    "cp1252": "Componente;Modo di guasto;Effetti;Gravità;Cause;Probabilità;Rilevabilità;IPR;"
    "Azioni raccomandate;Responsabile",
    "cp1250": "Część;Potencjalna wada;Skutki wady;Znaczenie;Przyczyny wady;Występowanie;"
    "Wykrywalność;LPR;Zalecane działania;Odpowiedzialny",
    "latin-1": "Onderdeel;Faalwijze;Gevolg;Ernst;Oorzaak;Kans;Detectie;RPN;Aanbevolen actie;Verantwoordelijke",
    "cp1251": "Элемент;Вид отказа;Последствия отказа;Значимость;Причина отказа;Возникновение;"
    "Обнаружение;ПЧР;Рекомендуемые действия;Ответственный",
}
TEXTS = [
    ("cp949", ["누유", "베어링 마모", "용접 불량"]),
    ("cp932", ["油漏れ", "軸受摩耗", "ボルトの緩み"]),
    ("euc_jp", ["油漏れ", "ボルトの緩み"]),
    ("gbk", ["漏油", "轴承磨损", "电池过热"]),
    ("cp950", ["軸承磨損", "電池過熱"]),
    ("cp1254", ["Yağ sızıntısı", "Aşırı ısınma", "Gevşek cıvata"]),
    ("cp1250", ["Pęknięcie wału", "Zużycie łożyska", "Nieszczelność"]),
    ("iso8859_2", ["Zużycie łożyska, nieszczelność"]),
    ("cp1251", ["Течь масла", "ИЗНОС ПОДШИПНИКА", "Трещина"]),
    ("koi8_r", ["Течь масла через уплотнение"]),
    ("cp866", ["Износ подшипника"]),
    ("cp1252", ["Perdita d’olio, qualità", "Geïsoleerd", "Año dañado", "5 µm ± 2 °C", "Öl"]),
    ("cp1253", ["Διαρροή λαδιού από την αντλία"]),
    ("cp1255", ["דליפת שמן מהמשאבה"]),
    ("cp874", ["น้ำมันรั่วจากปั๊ม"]),
]


@pytest.mark.parametrize("encoding", HEADERS)
@pytest.mark.parametrize("case", [str, str.upper])
def test_columns_are_found_in_each_language_and_its_code_page(encoding, case):
    reading = read(f"{case(HEADERS[encoding])}\n{CLASSIC_ROW.replace('84', '')}".encode(encoding))
    assert (roles(reading), ratings(reading)) == (CLASSIC_ROLES, [("Leak", "7 3 4")])


@pytest.mark.parametrize(("encoding", "text"), [(encoding, text) for encoding, texts in TEXTS for text in texts])
def test_one_short_cell_tells_the_code_page(encoding, text):
    written = f"Failure mode,S,O,D\n{text},7,3,4"
    assert decode(written.encode(encoding)) == written
