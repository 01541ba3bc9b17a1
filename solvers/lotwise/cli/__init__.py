"""The `lotwise` command. Each command is a module with `add_to(commands)`, which sets `run` to its function."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from lotwise.cli import window
from lotwise.cli.streams import keep_names_whole, say
from lotwise.engine import WORKER_FLAG
from lotwise.version import __version__

COMMANDS = {
    "solve": "lotwise.cli.solve_command",
    "methods": "lotwise.cli.methods_command",
    "import": "lotwise.cli.import_command",
    "export": "lotwise.cli.export_command",
    "roll": "lotwise.cli.roll_command",
    "model": "lotwise.cli.model_command",
}
BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words == [WORKER_FLAG]:  # A bundled application has no Python to start its workers with.
        from lotwise.engine.worker_process import serve

        serve()
    keep_names_whole()
    if not words or (len(words) == 1 and _is_file(words[0])):
        return window.open_window(Path(words[0]) if words else None)  # Ahead of the imports below, to be seen sooner.
    from lotwise.model import InputError

    try:
        return _dispatch(words)
    except InputError as error:
        say(error)
    except BrokenPipeError:  # The reader, `head` say, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        say(f"{error.filename or 'output'}: {error.strerror or error}.")
    except MemoryError:
        say("There is not enough memory for this project.")
    except KeyboardInterrupt:
        return 130
    return BAD_INPUT


def _dispatch(words: list[str]) -> int:
    if words == ["--self-test"]:
        return window.self_test()
    options = _parser([words[0]] if words[0] in COMMANDS else list(COMMANDS)).parse_args(words)
    status: int = options.run(options)
    sys.stdout.flush()
    return status


def _is_file(word: str) -> bool:
    """Whether an argument is a file to open. A bare word that names none is more likely a misspelt command."""
    return word not in COMMANDS and not word.startswith("-") and (not word.isalpha() or Path(word).is_file())


def _parser(names: list[str]) -> argparse.ArgumentParser:
    """A parser that loads only the named commands, which keeps each quick to start."""
    parser = argparse.ArgumentParser(
        prog="lotwise",
        usage="lotwise [FILE] | lotwise COMMAND ...",
        description="When to order, how much and from whom. Without a command, opens the window, on FILE if given.",
    )
    parser.add_argument("--version", action="version", version=f"Lotwise {__version__}")
    parser.add_argument("--self-test", action="store_true", help="check this installation in a window; exits 0 or 1")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="lotwise", required=True)
    for name in names:
        importlib.import_module(COMMANDS[name]).add_to(commands)
    return parser
