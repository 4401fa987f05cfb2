"""Checks several models on a pool of processes, and prints a line for each."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import wordbmc


def main() -> None:
    here = Path(__file__).parent
    paths = [here / "fifo.btor2", here / "grant.aag", here / "wide/burst.btor2"]
    with ProcessPoolExecutor() as pool:
        outcomes = wordbmc.check_many(paths, bound=10, executor=pool, prove=True)
    for path, outcome in zip(paths, outcomes, strict=True):
        print(f"{path.name}: {outcome if isinstance(outcome, wordbmc.Error) else outcome.result}")


if __name__ == "__main__":
    main()
