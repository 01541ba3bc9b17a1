"""Days, weeks, months and years: their lengths, and the words for them in headings and cells."""

import re
from functools import lru_cache

from lotwise.files.tables.vocabulary import words_of

WORKING_DAY = "working day"
DAYS = {WORKING_DAY: 7 / 5, "day": 1.0, "week": 7.0, "month": 365 / 12, "year": 365.0}

_NAMES = {
    WORKING_DAY: (  # Before "day", which most of these contain.
        "(?:working|work|business|bus|trading|week) ?days?|days? (?:working|business)|wds?|bds?"
        "|(?:arbeits|werk) ?tag(?:en?)?|(?:jours?|j) ouvr(?:es?|ables?)|dias? (?:habil(?:es)?|laborables?|uteis|util)"
        "|(?:giorn[oi]|gg) lavorativ[oi]|werkdag(?:en)?|arbetsdag(?:ar)?|arbe[ij]dsdag(?:er?)?|dni robocz(?:e|ych)"
        "|раб(?:очих|очие)? дн(?:еи|я|и)?"  # noqa: RUF001
    ),
    "day": (
        "(?:calendar )?days?|d|daily|(?:kalender)?(?:tag(?:en?)?|dag(?:en|ar|er|e)?)"
        "|jours?|dias?|giorn[oi]|gg|dni|дн(?:еи|я|и)"
    ),
    "week": "weeks?|wks?|w|weekly|wochen?|semaines?|semanas?|settiman[ae]|weken|veck(?:a|or)|u[gk]er?|tygodnie?",
    "month": "months?|mos?|mths?|monthly|monat(?:en?)?|mois|mes(?:es|e|i)?|maand(?:en)?|man[ae]d(?:er)?|miesiace?",
    "year": (
        "years?|yrs?|annual(?:ly)?|annum|yearly|p ?a|jahr(?:en?)?|ans|(?<=par )an|annees?|anos?|ann[oi]|jaar|jaren"
    ),
    "period": "periods?|perioden?|periodes|period[oi]s?",
}
_PER = "(?:(?:a|per|pro|par|por|al|all) )?"


@lru_cache(maxsize=1000)
def span_in(text: str) -> str | None:
    """The span of time that a text mentions: "day" for "Lead time (days)"."""
    words = _words(text)
    return next((span for span, names in _NAMES.items() if re.search(rf"\b(?:{names})\b", words)), None)


def span_named(text: str) -> str | None:
    """The span of time that a text names and says nothing besides: "year" for "a year", "/yr" or "p.a."."""
    words = _words(text)
    return next((span for span, names in _NAMES.items() if re.fullmatch(f"{_PER}(?:{names})", words)), None)


def _words(text: str) -> str:
    return words_of(re.sub(r"[()\[\]]|\b[dD]['’]", " ", text))  # The d of "délai d'achat" is no day.
