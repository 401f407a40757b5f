"""Recognises a file's format from its content."""

from ..errors import InputError
from .history import COLUMNS, is_history, read_history
from .recording import ReadOptions, Recording
from .text import open_table


def read_file(path: str, options: ReadOptions) -> Recording:
    """Read any file that `hbp replay` accepts."""
    with open_table(path, is_history) as table:
        if table is None:
            raise InputError(
                f"{path}: the format is not recognised: expected the header {','.join(COLUMNS)}"
            )
        return read_history(table, options)
