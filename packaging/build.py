"""Builds an installer into dist/, installs it, and runs the self-test on what was installed.

    python packaging/build.py windows|macos|linux

Any Python 3.11 will do to start it: it sets up its own environment in build/, from requirements.lock.
"""

import argparse
import importlib
import subprocess
import sys

from lotwise_build import environment

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("system", choices=["windows", "macos", "linux"])
    system = parser.parse_args().system
    try:
        environment.check_host(system)
        if not environment.is_active():
            sys.exit(environment.run_inside(system, [__file__, system]))
        print(f"Built and tested {importlib.import_module(f'lotwise_build.{system}').build()}")
    except (environment.BuildError, subprocess.SubprocessError) as error:
        sys.exit(f"The build failed: {error}")
