import json
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine.detectors.tasks.one_take import Matcher, Template, template
from hbp_engine.errors import InputError
from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.subsequence import Search, least_median
from hbp_engine.store.codec import decode, encode

RATE = MotionBlock.RATE
EPOCH = 1_772_877_600.0


def gesture(seconds, seed=0):
    """A simulated task: the same turns of the wrist, at whatever pace fills the time."""
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, 3)
    along = np.linspace(0, 2 * np.pi, seconds * RATE)[:, None]
    shaking = np.random.default_rng(seconds).normal(0, 1, (seconds * RATE, 3))
    return 7 * np.sin(along * [1, 2, 1.5] + phases) + shaking


def rest(seconds):
    return np.tile([0, 0, 9.8], (seconds * RATE, 1))


def seconds_of(*pieces, gap_at=0):
    cut = np.concatenate(pieces).reshape(-1, RATE, 3)
    return [
        MotionBlock(EPOCH + n + 1, "watch", "wrist", n, EPOCH, n in (0, gap_at), a, a, a)
        for n, a in enumerate(cut)
    ]


def matches(take, *pieces, gap_at=0, **options):
    matcher = Matcher({"pills": template(seconds_of(take))}, **options)
    found = [match for block in seconds_of(*pieces, gap_at=gap_at) for match in matcher.add(block)]
    return [(match.since - EPOCH, match.until - EPOCH) for match in found + matcher.finish()]


@pytest.mark.parametrize(("taught", "done"), [(3, 3), (10, 7), (10, 13), (300, 260)])
def test_a_task_is_found_and_dated_at_another_pace(taught, done):
    (found,) = matches(gesture(taught), rest(20), gesture(done), rest(20))
    assert found == pytest.approx((20, 20 + done), abs=1 + done / 8)


def test_each_repeat_is_found_once_and_other_movement_never():
    found = matches(gesture(10), gesture(9), rest(3), gesture(10, seed=5), rest(3), gesture(11))
    assert [since for since, _ in found] == pytest.approx([0, 25], abs=1.5)


def test_the_same_movement_in_a_fifth_of_the_time_is_not_the_task():
    assert matches(gesture(20), rest(10), gesture(4), rest(10)) == []


def test_a_match_never_lasts_over_half_as_long_again_as_the_take():
    found = matches(gesture(20), rest(10), gesture(38), rest(10))
    assert 10 <= max(until - since for since, until in found) <= 30


def test_no_match_reaches_across_a_gap():
    assert matches(gesture(10), rest(5), gesture(10), rest(5), gap_at=10) == []


def test_the_wait_around_a_take_need_not_be_repeated():
    assert len(matches(np.concatenate([rest(10), gesture(8), rest(10)]), rest(2), gesture(8))) == 1


@pytest.mark.parametrize("method", ["paced", "median"])
def test_a_still_device_matches_nothing_not_even_a_still_take(method):
    assert matches(gesture(5), rest(60), method=method) == []
    assert matches(rest(5), rest(60), method=method) == []


def test_the_median_method_finds_a_take_in_a_long_stream():
    (found,) = matches(gesture(10), rest(73), gesture(10), rest(90), method="median")
    assert found == pytest.approx((73, 83), abs=1.5)


def test_a_take_that_is_too_short_is_refused():
    with pytest.raises(InputError, match="at least 3 seconds"):
        template(seconds_of(gesture(2)))


def test_a_template_of_five_minutes_is_small_and_survives_saving():
    take = template(seconds_of(gesture(300)))
    text = json.dumps(encode(take))
    assert len(text) < 8000
    assert decode(Template, json.loads(text)) == take


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.integers(0, 999), st.integers(2, 7))
def test_the_streaming_search_equals_the_recurrence_as_sakoe_and_chiba_write_it(seed, length):
    costs = np.random.default_rng(seed).random((length, 20))

    @cache
    def best(i, j):
        if i == -1 and j >= -1:
            return 0.0, j + 1
        if i < 0 or j < 0:
            return np.inf, 0
        ways = [
            (best(i - 1, j - 1), costs[i, j]),
            (best(i - 1, j - 2), (costs[i, j - 1] + costs[i, j]) / 2),
            (best(i - 2, j - 1), costs[i - 1, j] + costs[i, j]),
        ]
        return min((total + cost, start) for (total, start), cost in ways)

    search = Search(length)
    for j, column in enumerate(costs.T):
        (cost, span), (total, start) = search.step(column), best(length - 1, j)
        assert cost == pytest.approx(total / length)
        assert total == np.inf or span == j + 1 - start


def test_the_median_prefers_a_copy_with_a_glitch_to_one_that_is_off_throughout():
    pattern = np.arange(20.0)
    glitched, apart = np.where(pattern == 10, 19, pattern), np.full(100, 50)
    series = np.concatenate([apart, pattern + 0.3, apart, glitched, apart])
    assert least_median(np.abs(pattern[:, None] - series)) == (220, 240, 0)
