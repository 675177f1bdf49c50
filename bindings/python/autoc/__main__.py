"""The `autoc` command."""

import signal
import sys

from . import _core


def main() -> int:
    # Python's handler would only note a Ctrl-C, for code that does not run until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main(["autoc", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
