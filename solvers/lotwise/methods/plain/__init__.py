"""Fixed charges and linear costs, without limits: Wagner-Whitin and its variants."""

from lotwise.methods.method import Method
from lotwise.methods.plain.long_horizon import LongHorizon
from lotwise.methods.plain.order_levels import OrderLevels
from lotwise.methods.plain.wagner_whitin import WagnerWhitin, WagnerWhitinBacklog

METHODS: tuple[Method, ...] = (WagnerWhitin(), WagnerWhitinBacklog(), LongHorizon(), OrderLevels())
