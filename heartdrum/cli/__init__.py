"""The `heartdrum` command."""

import os
import sys
from collections.abc import Sequence

from heartdrum.cli.arguments import parser
from rhythm.errors import HeartdrumError

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 0 on success and 2 on bad input."""
    arguments = parser().parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except HeartdrumError as error:
        print(f"heartdrum: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; Python must not try to flush to it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
