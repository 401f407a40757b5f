"""Recognises a file's format from its content."""

from ..errors import InputError
from .history import is_history, read_history
from .plain_motion import is_motion, read_motion
from .recording import ReadOptions, Recording
from .text import open_table


def read_file(path: str, options: ReadOptions) -> Recording:
    """Read any file that `hbp replay` accepts."""
    with open_table(path, lambda columns: is_history(columns) or is_motion(columns)) as table:
        if table is None:
            raise InputError(
                f"{path}: the format is not recognised: expected the header "
                "entity_id,state,last_changed or time,ax,ay,az"
            )
        return (read_history if is_history(table.columns) else read_motion)(table, options)
