"""Ratings given as words or letters, placed on ten levels. Level 10 is the worst."""

from apps.spreadsheets.recognition.cells import squash, words
from apps.spreadsheets.recognition.vocabulary import entries

LOW, MEDIUM, HIGH = 3, 5, 7
# These say how much, not how bad: high detection is good.
AMOUNT_WORDS = {
    1: """very low, VL, lowest, sehr gering, sehr niedrig, très faible, muy bajo, muy baja, muito baixo, muito baixa,
        很低, 极低, 非常低, خیلی کم, بسیار کم""",
    LOW: "low, L, gering, niedrig, faible, bas, basse, bajo, baja, baixo, baixa, 低, 较低, کم, پایین",
    MEDIUM: """medium, med, M, moderate, mittel, mäßig, moyen, moyenne, modéré, modérée, medio, media, moderado,
        moderada, 中, 中等, 一般, متوسط""",
    HIGH: "high, H, hoch, élevé, élevée, fort, forte, haut, haute, alto, alta, 高, 较高, زیاد, بالا",
    9: """very high, VH, highest, sehr hoch, très élevé, très élevée, très forte, muy alto, muy alta, muito alto,
        muito alta, 很高, 极高, 非常高, خیلی زیاد, بسیار زیاد""",
}
FACTOR_WORDS = {
    "S": {
        1: """none, no effect, negligible, insignificant, unbedeutend, vernachlässigbar, négligeable, insignificante,
            desprezível, 可忽略, ناچیز""",
        3: "minor, slight, geringfügig, mineur, mineure, menor, leve, 轻微, جزئی",
        4: "marginal",
        6: "significant",
        7: "major, serious, schwer, majeur, majeure, grave, mayor, maior, 严重, جدی",
        8: "severe, شدید",
        9: "critical, hazardous, kritisch, critique, crítico, crítica, 致命, بحرانی",
        10: """catastrophic, most severe, katastrophal, catastrophique, catastrófico, catastrófica, 灾难, 灾难性,
            فاجعه بار""",
    },
    "O": {
        1: "remote, improbable, very unlikely, almost never, sehr selten, très rare, remota, remoto, 极少, بعید",
        3: "rare, unlikely, uncommon, selten, unwahrscheinlich, raro, rara, improvável, 很少, 罕见, نادر",
        5: "occasional, possible, gelegentlich, occasionnel, occasionnelle, ocasional, posible, 偶尔, گاهی",
        7: "likely, probable, wahrscheinlich, provável, محتمل",
        8: "frequent, often, häufig, fréquente, frecuente, 经常, مکرر",
        10: """almost certain, certain, very frequent, constant, sehr häufig, ständig, très fréquent, muy frecuente,
            频繁""",
    },
    "D": {
        1: "certain, almost certain, obvious, always caught, sicher, certaine, évidente, segura, 肯定, قطعی",
        3: "easy, likely, good, leicht, facile, fácil, 容易, آسان",
        5: "possible",
        7: "difficult, hard, unlikely, poor, schwer, schwierig, difficile, difícil, 困难, دشوار",
        8: "remote",
        10: """none, impossible, almost impossible, undetectable, not detectable, cannot be detected, cannot detect,
            no detection, never caught, unmöglich, nicht entdeckbar, indétectable, imposible, impossível, 无法探测,
            غیر ممکن""",
    },
}
WORST_WORDS = "worst, highest risk, am schlechtesten, schlechteste, pire, le pire, peor, pior, 最差, 最严重, بدترین"
LETTER_STEPS = {letter: step for step, letter in enumerate("abcdefghij", 1)}
ROMAN_STEPS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5}


def _levels(table: dict[int, str]) -> dict[str, int]:
    return {squash(entry): level for level, text in table.items() for entry in entries(text)}


AMOUNT_LEVELS = _levels(AMOUNT_WORDS)
FACTOR_LEVELS = {code: _levels({10: WORST_WORDS}) | _levels(table) for code, table in FACTOR_WORDS.items()}


def is_amount(text: str) -> bool:
    return squash(text) in AMOUNT_LEVELS


def word_level(factor: str, text: str, amounts_fall: bool = False) -> int | None:
    """With `amounts_fall`, "high" is a low level, as for the chance of detection."""
    if len(text) > 40 or any(map(str.isdigit, text)):
        return None
    word = squash(text)
    if word in AMOUNT_LEVELS:
        return 10 - AMOUNT_LEVELS[word] if amounts_fall else AMOUNT_LEVELS[word]
    return FACTOR_LEVELS.get(factor, {}).get(word)


def opening_level(factor: str, text: str, with_amounts: bool) -> int | None:
    """The level of the words that begin a legend's entry, such as "Catastrophic: death or total loss"."""
    levels = FACTOR_LEVELS[factor] | (AMOUNT_LEVELS if with_amounts else {})
    opening = words(text[:60])[:3]
    phrases = ("".join(opening[:count]) for count in range(len(opening), 0, -1))
    return next((levels[phrase] for phrase in phrases if phrase in levels), None)
