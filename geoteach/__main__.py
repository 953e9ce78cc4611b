"""The `geoteach` command, which is also what `course.py` hands over to."""

from __future__ import annotations

import sys


def main() -> int:
    """Run the command line, or say what it lacks."""
    try:
        from ._cli import commands

        return commands.main(sys.argv[1:])
    except ModuleNotFoundError as error:
        print(
            f"This needs the package {error.name}, which the bare library leaves out. Install "
            'geoteach again with its `course` extra, as in: pip install ".[course]"',
            file=sys.stderr,
        )
        return 1


if __name__ == "__main__":
    sys.exit(main())
