"""Takes a stream out of a compound file, the container of the old Office formats."""

import struct
from collections.abc import Sequence

_HEADER = struct.Struct("<30xH16xi4xIi4xi4x109i")
_ENTRY = struct.Struct("<64sHB49xiI4x")
_STREAM = 2
_SMALL_SECTOR = 64


def read_stream(data: bytes, names: Sequence[str]) -> bytes | None:
    """The first of the named streams that the file has. `names` are in lower case."""
    shift, directory_start, least_large, small_table_start, more_listed, *listed = _HEADER.unpack_from(data)
    size = 4096 if shift == 12 else 512
    sectors = _pieces(memoryview(data)[size:], size)
    seen = set()
    while 0 <= more_listed < len(sectors) and more_listed not in seen:
        seen.add(more_listed)
        *more, more_listed = _numbers(bytes(sectors[more_listed]))
        listed += more
    table = _numbers(b"".join(sectors[sector] for sector in listed[: len(sectors)] if 0 <= sector < len(sectors)))
    directory = _chain(sectors, table, directory_start)
    entries = [_ENTRY.unpack_from(directory, start) for start in range(0, len(directory) - 127, _ENTRY.size)]
    streams = {
        name[: max(0, name_length - 2)].decode("utf-16-le", "replace").lower(): (start, length)
        for name, name_length, kind, start, length in reversed(entries)
        if kind == _STREAM
    }
    for start, length in (streams[name] for name in names if name in streams):
        if length < least_large:  # Small streams lie in a stream of their own, which the first entry points to.
            table, sectors = (
                _numbers(_chain(sectors, table, small_table_start)),
                _pieces(memoryview(_chain(sectors, table, entries[0][3])), _SMALL_SECTOR),
            )
        return _chain(sectors, table, start)[:length]
    return None


def _pieces(data: memoryview, size: int) -> list[memoryview]:
    return [data[start : start + size] for start in range(0, len(data), size)]


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}i", data)


def _chain(sectors: list[memoryview], table: Sequence[int], sector: int) -> bytes:
    found: list[memoryview] = []
    while 0 <= sector < min(len(sectors), len(table)):
        if len(found) == len(sectors):
            raise ValueError("The sectors of a stream run in a circle.")
        found.append(sectors[sector])
        sector = table[sector]
    return b"".join(found)
