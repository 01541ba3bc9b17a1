"""Web pages, web archives and XML: which of them a file is, and its text in the encoding that it declares."""

import codecs
import email
import re
from contextlib import suppress

from lotwise.files.tables.sources.code_pages import Decoded, decode
from lotwise.files.tables.sources.survey import Survey
from lotwise.files.tables.sources.web_page import survey_web_pages
from lotwise.files.tables.sources.xml_workbook import survey_xml_workbook
from lotwise.files.text import unicode_encoding
from lotwise.model import InputError

_START = 1 << 16
_MARKUP = re.compile(
    r"<(?:[!?]|(?:html|head|meta|link|title|script|style|body|form|table|div|span|center|font|img|h[1-6r]|p|br?"
    r"|(?:\w+:)?workbook)[\s/>]|[\w:.-]+(?:\s[^<>]*)?>\s*<)",
    re.IGNORECASE,
)
_FIRST_ELEMENT = re.compile(
    r"""(?:<!--.*?(?:-->|\Z)|<[!?](?:[^<>"']|"[^"]*"|'[^']*')*+|[^<]++)*+<(?:[\w.-]+:)?([\w.-]+)""", re.DOTALL
)
_WEB_PAGE = re.compile(r"<(?:!doctype html|html|head|meta|body|tr|td|div|p|br|h[1-6]|frameset)[\s>/]", re.IGNORECASE)
_WEB_ARCHIVE = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*+)*?MIME-Version:", re.IGNORECASE)
_DECLARED = re.compile(rb"""<(?:\?xml|meta)\b[^<>]*?(?:encoding|charset)\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE)
_MEANT = {"iso8859-1": "cp1252", "gb2312": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949"}
"""The code page that Windows programs really use when they declare one of these standards."""


def is_markup(data: bytes) -> bool:
    start = _start_of(data)
    return bool(_MARKUP.match(start) or _WEB_ARCHIVE.match(start))


def read_markup(data: bytes, encoding: str | None) -> tuple[list[tuple[str, Survey]], str | None]:
    """The sheets with their names, and the code page if it had to be guessed."""
    pages = _archived_pages(data, encoding) if _WEB_ARCHIVE.match(_start_of(data)) else [_decoded(data, encoding)]
    texts, guess = [page.text for page in pages], next((page.guess for page in pages if page.guess), None)
    first = _FIRST_ELEMENT.match(texts[0]) if texts else None
    if first and first[1] == "Workbook":
        return survey_xml_workbook(texts[0]), guess
    if first and first[1].lower() != "table" and not _WEB_PAGE.search(texts[0]):
        raise InputError(
            "This is XML, but not a workbook. Open it in the program that it is for, and export xlsx or CSV."
        )
    return survey_web_pages(texts), guess


def _start_of(data: bytes) -> str:
    return data[:_START].decode(unicode_encoding(data), "replace").lstrip(" \t\r\n\ufeff")


def _archived_pages(data: bytes, encoding: str | None) -> list[Decoded]:
    if (own := unicode_encoding(data)) != "utf-8":
        data = data.decode(own, "replace").encode()
    try:
        parts = list(email.message_from_bytes(data.lstrip()).walk())
    except RecursionError:
        raise InputError("The web archive is damaged. Export it again, as xlsx or CSV.") from None
    pages = ((part.get_payload(decode=True), part) for part in parts if part.get_content_type() == "text/html")
    return [_decoded(page, encoding, part.get_content_charset()) for page, part in pages if isinstance(page, bytes)]


def _decoded(data: bytes, encoding: str | None, declared_outside: str | None = None) -> Decoded:
    """Decodes a page. Valid Unicode wins over the declared encoding, which exports often get wrong."""
    decoded = decode(data, encoding)
    if decoded.guess:
        declared = [name.decode() for name in _DECLARED.findall(data, 0, _START)]
        for name in (*declared[:1], declared_outside or ""):
            with suppress(LookupError, ValueError):
                if not (codec := codecs.lookup(name).name).startswith("utf"):
                    return Decoded(data.decode(_MEANT.get(codec, codec)))
    return decoded
