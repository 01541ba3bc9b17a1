"""Writes a small workbook in the binary format of Excel 97 to 2003: BIFF8 records in a compound file."""

import struct
from datetime import date

SECTOR, FREE, END_OF_CHAIN, TABLE_SECTOR = 512, -1, -2, -3
DIVISION_BY_ZERO = object()


def write_xls(path, **sheets):
    path.write_bytes(_compound_file(_workbook(sheets)))
    return path


def _record(kind, data=b""):
    return struct.pack("<HH", kind, len(data)) + data


def _part(kind, *records):
    return b"".join((_record(0x0809, struct.pack("<HH12x", 0x0600, kind)), *records, _record(0x000A)))


def _text(text, length="H"):
    return struct.pack(f"<{length}B", len(text), 1) + text.encode("utf-16-le")


def _cell(row, column, value, texts):
    place = struct.pack("<HHH", row, column, isinstance(value, date))  # Style 1 shows a date.
    if value is DIVISION_BY_ZERO:
        return _record(0x0205, place + b"\x07\x01")
    if isinstance(value, str):
        return _record(0x00FD, place + struct.pack("<I", texts.setdefault(value, len(texts))))
    number = (value - date(1899, 12, 30)).days if isinstance(value, date) else value
    return _record(0x0203, place + struct.pack("<d", number))


def _workbook(sheets):
    texts = {}
    parts = [
        _part(0x10, *(_cell(r, c, value, texts) for r, row in enumerate(rows) for c, value in enumerate(row)))
        for rows in sheets.values()
    ]

    def front(start):
        unicode_page = _record(0x0042, struct.pack("<H", 1200))
        styles = [_record(0x00E0, struct.pack("<HH16x", 0, number_format)) for number_format in (0, 14)]
        listing = [
            _record(0x0085, struct.pack("<IH", start + sum(map(len, parts[:position])), 0) + _text(name, "B"))
            for position, name in enumerate(sheets)
        ]
        shared = _record(0x00FC, struct.pack("<II", len(texts), len(texts)) + b"".join(map(_text, texts)))
        return _part(0x05, unicode_page, *styles, *listing, shared)

    return front(len(front(0))) + b"".join(parts)


def _compound_file(stream):
    """The table of sectors, the directory, and the stream, padded to the size from which it gets whole sectors."""
    sectors = max(8, -(-len(stream) // SECTOR))

    def entry(name, kind, child, start, size):
        fields = ((name + "\0").encode("utf-16-le"), 2 * len(name) + 2, kind, 1, FREE, FREE, child, start, size)
        return struct.pack("<64sHBBiii36xiQ", *fields)

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9i", 1, 1, 0, 4096, END_OF_CHAIN, 0, END_OF_CHAIN, 0, 0)
    table = struct.pack(f"<{sectors + 2}i", TABLE_SECTOR, END_OF_CHAIN, *range(3, sectors + 2), END_OF_CHAIN)
    directory = entry("Root Entry", 5, 1, END_OF_CHAIN, 0) + entry("Workbook", 2, FREE, 2, sectors * SECTOR)
    front = header.ljust(SECTOR, b"\xff") + table.ljust(SECTOR, b"\xff") + directory.ljust(SECTOR, b"\0")
    return front + stream.ljust(sectors * SECTOR, b"\0")
