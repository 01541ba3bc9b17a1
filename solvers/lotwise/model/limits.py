"""The sizes past which input is refused."""

FILE_BYTES = 256 * 1024 * 1024
NESTING = 32
PERIODS = 100_000
ITEMS = 100_000
ITEM_PERIODS = 10_000_000
LARGEST_NUMBER = 1e15  # Beyond this a float no longer holds every whole unit.
