"""Scores the `hbp` command on the public recordings, from the outside.

Inputs reach the command under neutral names, and without their answer columns. A shipped model
has seen these people, so `falls`, `free_living`, `activity` and `tags` flatter it: the figures
to publish for those come from `hbp train --evaluate`.
"""
