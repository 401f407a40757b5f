"""The command line of the benchmarks that take a folder of recordings."""

import sys
from pathlib import Path


def data_folder(usage: str | None) -> Path:
    """Give the folder that the first argument names, or exit with the usage."""
    if len(sys.argv) < 2 or not Path(sys.argv[1]).is_dir():
        sys.exit(usage)
    return Path(sys.argv[1])
