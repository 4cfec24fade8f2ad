"""Telling how a text's bytes stand for its letters."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES, _MOST_WORDS = 4096, 200
_MOSTLY_ZEROS, _HARDLY_ZEROS = 0.6, 0.05
# In a wrong code page, a text's accented letters fit no one language. A tie goes to the first.
_ALPHABETS = {
    "cp1252": "äöüßàâçéèêëîïôœùû áéíñóúü¿¡ àáâãçéêíóôõú àçèéìíïòóùúü åäæöøé áäèéëíïóöü áæðéíóöúýþ",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "âçğıİöşü",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
}
_SIGNS = "\xa0µ°±×²·–—…‘’‚“”„«»€£§©ºª"
_OTHER_SCRIPTS = ["cp1251", "cp932", "gbk", "cp949", "cp950", "cp1253"]
_RUN_OF_A_SCRIPT = 1.5  # accented letters mostly stand alone; another script's bytes come in runs


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark states."""
    return next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None)


def unicode_encoding(start: bytes) -> str | None:
    """Which kind of Unicode a text is in, judged by its start; None for an older code page."""
    if marked := marked_encoding(start):
        return marked
    # Without a mark, UTF-16 shows in the zero byte beside every digit.
    even, odd = start[0:_SAMPLE_BYTES:2], start[1:_SAMPLE_BYTES:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > _MOSTLY_ZEROS * len(zeros) and others.count(0) < _HARDLY_ZEROS * len(
            others
        ):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return None
    return "utf-8"


def likeliest_code_page(start: bytes) -> str:
    """Guess the code page of a text that is not Unicode.

    Digits are the same in every code page, so no number depends on the guess.
    """
    words = b" ".join([word for word in start.split() if not word.isascii()][:_MOST_WORDS])
    runs = re.findall(rb"[\x80-\xff]+", words)
    letters = b"".join(runs)
    strangers = {page: _strangers(letters.decode(page, "replace"), page) for page in _ALPHABETS}
    latin = min(strangers, key=strangers.__getitem__)
    if not strangers[latin] or len(letters) < _RUN_OF_A_SCRIPT * len(runs):
        return latin
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else latin


def _strangers(letters: str, code_page: str) -> int:
    """How many of the letters are outside the alphabet that fits them best."""
    alphabets = (set(own + own.upper() + _SIGNS) for own in _ALPHABETS[code_page].split())
    return min(sum(letter not in alphabet for letter in letters) for alphabet in alphabets)
