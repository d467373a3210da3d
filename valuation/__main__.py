"""The process behind the `valuation` command."""

import gc
import os


def run() -> None:
    # Most of a command's time goes to importing libraries. Searching their objects for cycles,
    # and starting BLAS threads for arrays this small, would add a fifth to it.
    gc.set_threshold(500_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from valuation.cli.app import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
