"""A solve that is sure to be still running when a test stops it, however fast or busy the machine is."""

import itertools
import time

from lotwise.solving import solve


def solve_until_stopped(after=0):
    """The first `after` calls are ordinary; each later one starts only once it has been asked to stop."""
    calls = itertools.count()

    def held(scenario, options, observer):
        if next(calls) >= after:
            while not observer.should_stop():
                time.sleep(0.005)
        return solve(scenario, options, observer)

    return held
