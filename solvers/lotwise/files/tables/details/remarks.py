"""Tells a remark that stands alone in its row from an item whose details are blank."""

import re
from collections.abc import Container, Mapping, Sequence

from lotwise.files.tables.vocabulary import words_of

_REMARK = re.compile(
    r"(?:printed|exported|generated|created|prepared|updated|run|extracted) (?:on|at|by|from|with|\d)|as (?:of|at) "
    r"|(?:page|seite|pagina) \d+(?: (?:of|von|de|di|van|sur))?(?: \d+)?$|end of (?:report|list|file|data)"
    r"|(?:all )?prices (?:are|in|excl|incl)|last update|\d+ (?:rows|records|items|lines)\b|confidential$"
    r"|(?:gedruckt|erstellt) (?:am|von)|(?:imprime|edite) (?:le|par)|impreso (?:el|por)|stampato (?:il|da)"
)
_FOOTNOTE = re.compile(r"\s*(?:[*©†]|[#-]+ |[-=_]{3})|[^\W\d][^:]*:(?: |$)")
_SENTENCE_WORDS = 5


def remark_rows(
    alone: Mapping[int, str], named: Mapping[int, str], body: Sequence[int], known: Container[str]
) -> set[int]:
    """Which of the rows that have only a text are remarks. `named` has the names of the rows that hold more."""
    last = max(named, default=body[0])
    spaced_out = last - body[0] >= sum(row <= last for row in body)
    has_footnote_names = any(map(_FOOTNOTE.match, named.values()))
    most_words = max((len(name.split()) for name in named.values()), default=_SENTENCE_WORDS)
    filled, remarks, ended = set(body), set(), False
    for row, text in alone.items():
        if text in known:
            continue
        words = words_of(text)
        worded = bool(not words or _REMARK.match(words) or (_FOOTNOTE.match(text) and not has_footnote_names))
        if row > last:
            set_apart = row - 1 not in filled and not spaced_out
            below_total = row - 1 in filled and row - 1 not in named and row - 1 not in alone
            is_sentence = len(text.split()) >= max(_SENTENCE_WORDS, 2 * most_words + 1)
            ended = ended or worded or set_apart or below_total or is_sentence
        if worded or ended:
            remarks.add(row)
    return remarks
