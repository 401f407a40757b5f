"""Fills the folder of recordings: `python -m benchmarks.prepare CLONES DATA [NAME...]`."""

import argparse
import gzip
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import pandas as pd

from . import falls, living, worn
from .clones import SOURCES, Clone, CloneError, Recording

CONVERTERS: dict[str, Callable[[Clone], Iterator[Recording]]] = {
    each.__name__: each for each in (*falls.ALL, *worn.ALL, *living.ALL)
}


def convert(name: str, clones: Path, data: Path) -> dict[str, int]:
    """Write one source's recordings with their indexes, and count them by folder."""
    indexes: defaultdict[str, dict[str, dict[str, object]]] = defaultdict(dict)
    for folder, stem, frame, details in CONVERTERS[name](Clone.find(clones, name)):
        (data / folder).mkdir(parents=True, exist_ok=True)
        file = f"{stem}.csv.gz"
        (data / folder / file).write_bytes(
            gzip.compress(frame.to_csv(index=False).encode(), mtime=0)
        )
        indexes[folder].pop(file, None)
        indexes[folder][file] = {"file": file, **details}
    for folder, rows in indexes.items():
        pd.DataFrame(rows.values()).to_csv(data / folder / "index.csv", index=False)
    return {folder: len(rows) for folder, rows in indexes.items()}


def main() -> None:
    """Convert the sources that the arguments name, or all."""
    listing = "".join(
        f"\n  {name:12} {repo} at {commit}" for name, (repo, commit) in SOURCES.items()
    )
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.prepare",
        description=__doc__,
        epilog=f"the sources, on GitHub:{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("clones", type=Path, help="holds a clone of each source, named OWNER+NAME")
    parser.add_argument("data", type=Path, help="the folder to write into")
    parser.add_argument("names", nargs="*", choices=SOURCES, metavar="NAME")
    given = parser.parse_args()
    try:
        for name in given.names or SOURCES:
            for folder, count in convert(name, given.clones, given.data).items():
                print(folder, count, flush=True)
    except CloneError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
