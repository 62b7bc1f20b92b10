"""A laboratory's tables have times and concentrations too, but they are tests of an instrument and not its readings."""

from pathlib import PurePosixPath

from ostwald.ingest.proposal import words
from ostwald.ingest.proposal.exports import Export

_INSTRUMENT_NUMBER = r" (?!(19|20)\d\d)\d{3,5}\b"
_TEST_NAME = (
    rf"\bqal ?[123]\b|\bast\b(?!{_INSTRUMENT_NUMBER})|kalibrier|calibra|kalibrac|etalonn|vergleichsmess|linearit"
)
_REFERENCE_METHOD = r"\b(srm|smr|mrs|srv)\b"
_REFERENCE = r"\bref\b|referen[czt]|odniesien|vergleich|prufgas|wzorc|\blab(o|or|orwert\w*|orat\w+)?\b"
_ZERO = r"\bzero\b|nullpunkt|\bcero\b"
_SPAN = r"\bspan\b|referenzpunkt|echelle|etalon|zakres"
_MOST_TEST_ROWS = 150


def is_named_like_a_test(name: str) -> bool:
    return words.has(_TEST_NAME, PurePosixPath(name).stem)


def is_laboratory_table(export: Export) -> bool:
    """A logger's export may have a column of zero checks too, but it has many more rows."""
    if len(export.first_rows) > _MOST_TEST_ROWS:
        return False
    headings = [column.name for column in (*export.columns, *export.tags) if not words.has(words.OXYGEN, column.name)]

    def in_a_heading(word: str) -> bool:
        return any(words.has(word, heading) for heading in headings)

    compares = in_a_heading(_REFERENCE_METHOD) or (in_a_heading(_ZERO) and in_a_heading(_SPAN))
    is_about_acid = in_a_heading(f"{words.ACID}|{words.AMOUNT}|{words.FLOW}")
    return compares or is_named_like_a_test(export.name) or (in_a_heading(_REFERENCE) and not is_about_acid)
