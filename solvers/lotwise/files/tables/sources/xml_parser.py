"""A parser for XML from anywhere."""

from collections.abc import Callable
from typing import NoReturn
from xml.parsers import expat

from lotwise.model import InputError

Attributes = dict[str, str]


def xml_parser(
    start: Callable[[str, Attributes], None], end: Callable[[str], None], texts: list[str]
) -> expat.XMLParserType:
    """Reports tags and collects text. It refuses entities, with which a file could swell or read other files."""
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, texts.append
    parser.EntityDeclHandler, parser.buffer_text = _refuse_entity, True
    return parser


def _refuse_entity(*_: object) -> NoReturn:
    raise InputError("The file declares XML entities, which no spreadsheet does. Save the table as xlsx or CSV.")
