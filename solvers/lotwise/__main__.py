import sys

from lotwise.cli import main

sys.exit(main())
