"""Errors whose message is meant for the user."""


class HbpError(Exception):
    """Something that the user can put right. The message names the cause."""


class InputError(HbpError):
    """A file, row, state or option cannot be understood."""


class StoreError(HbpError):
    """The store cannot be read or written."""


class CorruptStoreError(StoreError):
    """The file is not a sound database."""


class NewerStoreError(StoreError):
    """The store was written by a later release."""
