"""Algorithms as pure functions of arrays, on numpy and scipy alone.

scipy is imported inside the function that needs it, so that a home pays in memory only for the
parts that its sources use. Such a function must not be called on an event loop.
"""
