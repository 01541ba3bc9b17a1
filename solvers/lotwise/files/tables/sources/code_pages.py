"""Text from the bytes of a table, which may be in any code page that Windows or a till ever used."""

import codecs
import locale
import re
from dataclasses import dataclass

from lotwise.files.text import unicode_encoding
from lotwise.model.errors import InputError, quoted

CODE_PAGES = {
    "utf-8": "Unicode", "cp1252": "Western European", "cp1250": "Central European", "cp1254": "Turkish",
    "cp1257": "Baltic", "cp1251": "Cyrillic", "cp1253": "Greek", "cp1255": "Hebrew", "cp1256": "Arabic",
    "cp874": "Thai", "gb18030": "Simplified Chinese", "cp950": "Traditional Chinese", "cp932": "Japanese",
    "cp949": "Korean", "cp850": "DOS", "mac-roman": "Old Mac",
}  # fmt: skip

_SIGNS = "\xa0€£¥°µ®©™–—‘’“”„«»×½¼¾·…№"  # noqa: RUF001
_LATIN_ALPHABETS = (
    ("cp1252", "äöüßéèêëàâçîïôùûœáíóúñãõìòåæøºª"),
    ("cp1250", "ąćęłńóśźż"), ("cp1250", "áčďéěíňóřšťúůýžäľĺôŕ"), ("cp1250", "áéíóöőúüű"), ("cp1250", "čćđšž"),
    ("cp1254", "çğıöşüâîİ"), ("cp1250", "ăâîşţ"), ("cp1257", "ąčęėįšųūžāēģīķļņ"),
    ("cp850", "äöüßéèêàçñáíóú"), ("mac-roman", "äöüßéèêàçñáíóú"),
)  # fmt: skip


@dataclass(frozen=True)
class Decoded:
    text: str
    guess: str | None = None
    """The code page, if the file did not say which it is."""


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    stated = encoding or unicode_encoding(data)
    if encoding or not stated.startswith("utf-8"):
        try:
            return Decoded(data.decode(stated).removeprefix("\ufeff"))
        except LookupError:
            raise InputError(f"The encoding {quoted(stated)} is not known. Try {', '.join(CODE_PAGES)}.") from None
        except ValueError:
            raise InputError(f"The file is damaged, or is not {stated} text.") from None
    if (text := _decoded(data, "utf-8-sig")) is not None:
        return Decoded(text)
    words = list(dict.fromkeys(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]*", _non_ascii_part(data))))[:2000]
    if data.startswith(codecs.BOM_UTF8) or 2 * sum(_decoded(word, "utf-8") is not None for word in words) >= len(words):
        return Decoded(_with_stray_bytes(data), "utf-8")
    guess = _likeliest_code_page(words)
    return Decoded(data.decode(guess, "replace"), guess)


def _non_ascii_part(data: bytes) -> bytes:
    blocks = (data[start : start + 50_000] for start in range(0, len(data), 50_000))
    return b"\n".join(block for block in blocks if not block.isascii())[:200_000]


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _with_stray_bytes(data: bytes) -> str:
    """Decodes UTF-8 to which another program has added lines in Windows-1252."""
    text = data.decode("utf-8-sig", "surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _likeliest_code_page(words: list[bytes]) -> str:
    sample = b" ".join(words)
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][@-~\x80-\xfc]){2,}", sample)))
    own = locale.getencoding().replace("cp936", "gb18030")  # Windows knows which code page its user's programs write.
    # Latin scripts have an accent here and there; the others have whole words of high bytes.
    if 2 * in_runs <= high or 3 * high < len(sample):
        return min(_LATIN_ALPHABETS, key=lambda alphabet: (_foreign_letters(sample, *alphabet), alphabet[0] != own))[0]
    return max(_SCRIPTS, key=lambda page: (_familiar_share(sample, page), page == own))


def _foreign_letters(sample: bytes, encoding: str, alphabet: str) -> int:
    known = set(alphabet + alphabet.upper() + _SIGNS)
    text = sample.decode(encoding, "replace")
    signs_within_words = len(re.findall(r"[A-Za-z][£¥µ½¼¾„ºª][a-z]", text))
    return signs_within_words + sum(not letter.isascii() and letter not in known for letter in text)


_SCRIPTS = {
    "cp1251": "[\u0410-\u042f\u0401\u0404\u0406\u0407]?[\u0430-\u045f]+|[\u0400-\u042f]+",
    "cp1253": "[\u0386-\u03ab]?[\u03ac-\u03ce]+|[\u0386-\u03ab]+",
    "cp949": "[\uac00-\ud7a3]+",
    "gb18030": "[\u4e00-\u9fff]+",
    "cp932": "[\u3041-\u30ff\u4e00-\u9fff]+",
    "cp950": "[\u4e00-\u9fff]+",
    "cp1255": "[\u05d0-\u05ea]+",
    "cp1256": "[\u0621-\u064a]+",
    "cp874": "[\u0e01-\u0e4e]+",
}
"""What a word looks like in each code page that is not Latin. The earlier wins a tie."""

_EVERYDAY_CHARACTERS = {"cp949": ("euc-kr", 0xC8), "gb18030": ("gb2312", 0xD7), "cp932": ("shift-jis", 0x98),
                        "cp950": ("big5", 0xC6)}  # fmt: skip
"""For each East Asian code page, its standard, and the last lead byte of its everyday characters."""

_USUAL_KOREAN_FINALS = (0, 1, 4, 8, 9, 16, 17, 19, 21)
_VOWELS = {"cp1251": "аеёиоуыэюяіїєъ", "cp1253": "αεηιουωάέήίόύώ"}


def _familiar_share(sample: bytes, encoding: str) -> float:
    text = sample.decode(encoding, "replace")
    words = re.findall(r"[^\x00-\x7f]+", text)
    familiar = sum(len(word) for word in words if re.fullmatch(_SCRIPTS[encoding], word) and _usual(word, encoding))
    return familiar / max(1, sum(map(len, words)))


def _usual(word: str, encoding: str) -> bool:
    if encoding in _VOWELS:
        return 0.24 <= sum(letter in _VOWELS[encoding] for letter in word.lower()) / len(word) <= 0.7
    if encoding == "cp949" and any((ord(letter) - 0xAC00) % 28 not in _USUAL_KOREAN_FINALS for letter in word):
        return False
    standard, last_lead = _EVERYDAY_CHARACTERS.get(encoding, (encoding, 0xFF))
    return all(0x80 < letter.encode(standard, "replace")[0] <= last_lead for letter in word)
