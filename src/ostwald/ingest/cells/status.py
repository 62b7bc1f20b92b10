"""The words that instruments write in place of a reading, or beside it."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

Verdict = Literal["good", "bad", "over", "idle", "unknown"]

_OVER = re.compile(r">.*|\+?(over ?-?(range|load|scale)d?|over|ovr|o/r|above range|high range|range high)|\+{3,}")
_GOOD = re.compile(r"(good|ok|o\.k\.|valid|normal|gut|gültig|healthy)(\W.*)?|good[a-z]+")
_BAD = re.compile(
    r"(bad|uncertain|invalid|fault|fail|calib|maint|error|questionable|suspect).*"
    r"|(störung|wartung|ungültig).*"
    r"|cal|err|nok|not ok|no data|zero|span|purge|offline|comm fail.*|i/o timeout|under ?range|out of serv.*"
)
# The words of a state flag, in English, German, French, Spanish and Polish.
_ON = re.compile(
    r"on|true|yes|run|running|operating|active|open|ein|an|ja|wahr|(in )?betrieb"
    r"|oui|vrai|(en )?marche|en service|s[ií]|verdadero|(en )?marcha|en servicio|tak|prawda|praca|zał"
)
_OFF = re.compile(
    r"off|false|no|stop|stopped|shutdown|inactive|closed|aus|nein|falsch|stillstand|ausser betrieb"
    r"|non|faux|(à l')?arr[eê]t|hors service|falso|paro|parad[ao]|fuera de servicio|nie|fałsz|post[oó]j|wył"
)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """One spelling for 'OK' and ' ok', and for 1 and 1.0."""
    return re.sub(
        r"^(-?\d+)[.,]0*$", r"\1", " ".join(unicodedata.normalize("NFKC", text).replace("\0", " ").casefold().split())
    )


def is_letter(text: str) -> bool:
    return len(text) == 1 and text.isalpha()


def is_over_range(text: str) -> bool:
    return bool(_OVER.fullmatch(plain(text).replace("_", " ")))


def state_of(text: str) -> float | None:
    """1 or 0 for the word of a state flag."""
    return 1.0 if _ON.fullmatch(plain(text)) else 0.0 if _OFF.fullmatch(plain(text)) else None


def verdict_of(text: str, good: frozenset[str], idle: frozenset[str] = frozenset()) -> Verdict:
    """Where the good values are known, all others are bad.

    Else only a plain word decides: 0 may mean either.
    """
    word = plain(text)
    if word in good:
        return "good"
    if word in idle:
        return "idle"
    if is_over_range(word):
        return "over"
    if good or _BAD.fullmatch(word):
        return "bad"
    return "good" if _GOOD.fullmatch(word) else "unknown"
