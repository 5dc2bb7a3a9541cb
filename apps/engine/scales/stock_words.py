"""Which words of a team's own scale are still those of a preset, and so can be shown translated."""

from dataclasses import replace

from apps.engine.scales.model import PRESETS, Factor

PRESET_FACTORS = [factor for scale in PRESETS.values() for factor in scale.factors]
NAMES = {factor.name: factor.name for factor in PRESET_FACTORS}
QUESTIONS = {factor.question: factor.question for factor in PRESET_FACTORS}
TERMS = {words: words for factor in PRESET_FACTORS for term in factor.terms for words in [(term.label, term.criterion)]}
CRITERIA = {term.criterion: term.criterion for factor in PRESET_FACTORS for term in factor.terms}


def with_stock_words(factor: Factor) -> Factor:
    """An equal factor. A label as short as "Low" may be the team's own, so it counts only by a preset's criteria."""
    criteria = {term.criterion for term in factor.terms}
    sources = [preset for preset in PRESET_FACTORS if any(term.criterion in criteria for term in preset.terms)]
    labels = {term.label: term.label for preset in sources for term in preset.terms}
    terms = (
        replace(term, label=labels.get(term.label, term.label), criterion=CRITERIA.get(term.criterion, term.criterion))
        for term in factor.terms
    )
    name, question = NAMES.get(factor.name, factor.name), QUESTIONS.get(factor.question, factor.question)
    return Factor(factor.code, name, question, tuple(terms))
