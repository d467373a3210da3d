"""The process behind the `valuation` command."""

import gc


def run() -> None:
    # Most of a command's time goes to importing libraries. Searching their objects for cycles,
    # then and at the exit, would add over a third to it: see docs/performance.md.
    gc.set_threshold(500_000)
    from valuation.cli.app import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
