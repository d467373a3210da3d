"""The process behind the `valuation` command."""

import gc
import signal
import sys


def run() -> None:
    # Most of a command's time goes to importing libraries. Searching their objects for cycles,
    # then and at the exit, would add over a third to it: see docs/performance.md.
    gc.set_threshold(500_000)
    # Stopped like this, a command still removes the file that it was writing.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        from valuation.cli.app import main

        main()
    except ImportError as error:
        from valuation.cli.incomplete import explain

        explain(error)
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
