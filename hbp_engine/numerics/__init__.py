"""Algorithms as pure functions of arrays, on numpy and scipy alone."""
