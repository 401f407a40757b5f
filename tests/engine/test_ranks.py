"""Order statistics."""

import pytest

from hbp_engine.numerics.ranks import kth_largest


@pytest.mark.parametrize(("k", "expected"), [(1, 9), (2, 9), (3, 4), (4, 1), (5, 0)])
def test_ties_count_and_too_few_values_give_zero(k: int, expected: float) -> None:
    assert kth_largest([4, 9, 1, 9], k) == expected
