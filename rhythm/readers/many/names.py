"""What a file's name says about whose recording it is."""

import re

_KIND = (
    r"rri?s?|nni?|ibi|ppi?|intervals?|(?:heart)?beats?|hearts?|hrv|r?peaks|ecg|ekg|ppg|bvp|pleth"
    r"|pulse?|cardiac|cardio|herz|resp|rsp|respiration|respiratory|breath(?:s|ing)?|belt|chest"
    r"|thorax|thoracic|abdomen|abdominal|(?:air)?flow|atem|atmung"
    # Words for any signal, and makers of straps and belts.
    r"|data|signal|raw|wave|ms|export|polar|garmin|vernier|biopac|zip"
)
_KIND_WORD = re.compile(rf"(?:{_KIND})+")
_RATE = re.compile(r"(?<![a-z\d])\d+ ?hz", re.IGNORECASE)
_SUFFIX = re.compile(r"(\.[a-z][a-z0-9]{0,9})?(\.gz)?( \([^/]*\))?$")

Whose = tuple[str, ...]


def whose(name: str) -> Whose:
    """The words of a path without its suffix and the words for kinds of signal.

    >>> whose("study/p1_RR.txt"), whose("study/resp/P1.csv.gz"), whose("belt2.csv")
    (('study', 'p1'), ('study', 'p1'), ('2',))
    """
    lower = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", _RATE.sub("", name)).casefold()
    suffix = _SUFFIX.search(lower)
    stem = lower[: suffix.start()] if suffix and (suffix[1] or suffix[2]) else lower
    words = [
        ("" if _KIND_WORD.fullmatch(letters) else letters) + digits
        for letters, digits in re.findall(r"([^\W\d_]*)(\d*)", stem)
    ]
    return tuple(filter(None, words))


def may_be_the_same(one: Whose, other: Whose) -> bool:
    """Whether one name's words begin the other's, as those of p1 begin p1_rest."""
    return all(a == b for a, b in zip(one, other, strict=False))
