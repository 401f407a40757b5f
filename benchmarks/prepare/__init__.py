"""Converts the public data sets to the plain formats, from clones of repositories that hold them.

Part of each set is left out, as it was for every published figure, so that it can serve as an
independent check. Nothing that this writes may be committed: see the data sets' terms.
"""
