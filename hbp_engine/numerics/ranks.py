"""Order statistics, from which limits are learned."""

from collections.abc import Iterable


def kth_largest(values: Iterable[float], k: int) -> float:
    """Give the k-th largest value, counting from 1, or 0 if there are fewer than k.

    A limit that is a margin above this is not moved by k - 1 odd days.
    """
    ranked = sorted(values)
    return ranked[-k] if len(ranked) >= k else 0.0
