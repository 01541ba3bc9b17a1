"""Packs, minimum orders and price breaks."""

from lotwise.methods.everyday.everyday_item import Everyday, EverydaySearch, EverydayWideSearch
from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = (Everyday(), EverydaySearch())
SLOW_METHODS: tuple[Method, ...] = (EverydayWideSearch(),)
