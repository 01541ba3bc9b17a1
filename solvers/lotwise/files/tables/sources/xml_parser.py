"""A parser for XML from anywhere."""

from typing import NoReturn
from xml.parsers import expat

from lotwise.model import InputError


def xml_parser() -> expat.XMLParserType:
    """It refuses entities, with which a small file could swell without limit or read other files."""
    parser = expat.ParserCreate()
    parser.EntityDeclHandler, parser.buffer_text = _refuse_entity, True
    return parser


def _refuse_entity(*_: object) -> NoReturn:
    raise InputError("The file declares XML entities, which no spreadsheet does. Save the table as xlsx or CSV.")
