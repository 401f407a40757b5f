"""From fixes to positions and walks, and the geometry beneath them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from sklearn.cluster import DBSCAN
from sklearn.metrics.pairwise import haversine_distances

from hbp_engine import InputError, Monitor, Profile
from hbp_engine.detectors.outdoors import SUBJECT
from hbp_engine.findings.outdoors import DroppedFixes, Position, Walk
from hbp_engine.numerics.dbscan import dbscan
from hbp_engine.numerics.geo import EARTH_RADIUS, distance, simplify, to_degrees, to_metres
from hbp_engine.observations import EndOfInput, Fix

DETECTORS = tuple(each for each in SUBJECT.detectors if each.name != "routes")

ORIGIN = (41.16, -8.63)


def fix(time, east, north=0.0, accuracy=10.0, **more):
    return Fix(time, time, *to_degrees([east, north], ORIGIN)[0].tolist(), accuracy, **more)


def run(fixes, kind, **options):
    monitor = Monitor(Profile(), detectors=DETECTORS, options={"fixes": options})
    found = monitor.feed([*fixes, EndOfInput(fixes[-1].time)])
    assert not monitor.failures
    return [each for each in found if isinstance(each, kind)]


def easts(fixes, **options):
    return [round(to_metres(p.point, ORIGIN)[0, 0]) for p in run(fixes, Position, **options)]


def test_distance_agrees_with_scikit_learn():
    points = np.random.default_rng(0).uniform((-90, -180), (90, 180), (20, 2))
    expected = EARTH_RADIUS * haversine_distances(np.radians(points))
    assert np.allclose([[distance(a, b) for b in points] for a in points], expected)


def test_metres_hold_across_the_date_line():
    metres = to_metres([(-17, -179.999)], (-17, 179.999))
    assert metres[0, 0] == pytest.approx(distance((-17, -179.999), (-17, 179.999)), abs=0.1)
    assert np.allclose(to_degrees(metres, (-17, 179.999)), [(-17, -179.999)])


def test_a_simplified_path_keeps_its_corner_and_its_turning_point():
    path = np.array([(0, 0), (50, 1), (100, 0), (100, 50), (100, 100), (100, 60)], dtype=float)
    assert simplify(path, 5) == [0, 2, 4, 5]


@pytest.mark.parametrize("number", range(8))
def test_dbscan_agrees_with_scikit_learn(number):
    points = np.random.default_rng(number).uniform(0, 900, (200, 2))
    least = 1 + number % 5
    expected = DBSCAN(eps=50, min_samples=least).fit_predict(points)
    assert dbscan(points, 50, least).tolist() == expected.tolist()


@pytest.mark.parametrize("gap", [1, 60])
def test_a_fix_that_is_a_kilometre_out_is_dropped(gap):
    track = [0, 1, 1000, 2, 3]
    assert easts([fix(gap * n, east) for n, east in enumerate(track)]) == [0, 1, 2, 3]


def test_a_bus_ride_is_kept_but_not_as_published():
    track = [0, 60, 700, 1400, 1420, 2100]
    fixes = [fix(60 * n, east) for n, east in enumerate(track)]
    assert easts(fixes) == track
    assert easts(fixes, method="published") == [0, 60]


def test_a_wrong_first_fix_does_not_poison_the_rest():
    assert easts([fix(0, 50_000), *(fix(n, n) for n in range(1, 5))])[1:] == [1, 2, 3, 4]


def test_late_fixes_are_put_in_order_and_repeats_dropped():
    late = [replace(fix(taken, taken), time=500) for taken in (120, 60, 120, 180)]
    assert easts([fix(0, 0), *late, fix(600, 200)]) == [0, 60, 120, 180, 200]


def test_nonsense_is_dropped_and_counted():
    good = fix(0, 0)
    bad = [Fix(1, 1, 0, 0), Fix(2, 2, math.nan, 3), Fix(3, math.nan, 4, 3), Fix(4, 4, 91, 3)]
    assert easts([good, *bad, fix(5, 0, accuracy=900)]) == [0]
    assert run([good, *bad], DroppedFixes)[-1].value == 4


def test_the_device_that_moves_is_followed_and_not_the_one_left_at_home():
    fixes = []
    for minute in range(30):
        fixes += [fix(60 * minute, 0, device="tablet")]
        fixes += [fix(60 * minute + 1, 60 * min(minute, 10), device="watch")]
    track = easts([replace(f, time=f.time + 1e6, taken=f.taken + 1e6) for f in fixes])
    assert track == sorted(track)
    assert track[-1] == 600


def test_a_bad_option_is_named():
    with pytest.raises(InputError, match="top_speed"):
        run([fix(0, 0)], Position, top_speed=0)


@seed(0)
@settings(max_examples=40, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.floats(0, 900), st.floats(0, 300), st.floats(-3e3, 3e3), st.sampled_from("ab")
        ),
        min_size=1,
        max_size=40,
    )
)
def test_positions_are_in_order_whatever_comes(rows):
    fixes, now = [], 1e6
    for gap, delay, east, device in rows:
        now += gap
        fixes.append(replace(fix(now - delay, east, device=device), time=now))
    times = [position.taken for position in run(fixes, Position)]
    assert times == sorted(set(times))


def test_jitter_does_not_lengthen_a_walk_or_add_to_its_climb():
    noise = np.random.default_rng(0).normal(0, 3, (1000, 3))
    fixes = [fix(t, t + x, y, 5, altitude=t / 20 + z) for t, (x, y, z) in enumerate(noise.tolist())]
    (walk,) = run(fixes, Walk)
    assert walk.value == pytest.approx(1000, rel=0.06)
    assert walk.mean_speed == pytest.approx(1, rel=0.06)
    assert walk.mean_speed <= walk.fast_speed < 1.4
    assert walk.climb == pytest.approx(50, abs=10)


def test_a_phone_at_rest_takes_no_walk():
    noise = np.random.default_rng(0).normal(0, 12, (2000, 2))
    assert not run([fix(5 * n, x, y, 18) for n, (x, y) in enumerate(noise.tolist())], Walk)


def test_a_ride_between_two_walks_is_part_of_neither():
    times = np.arange(0, 1300, 10.0)
    track = np.interp(times, [0, 500, 800, 1300], [0, 500, 3500, 4000])
    walks = run([fix(*row) for row in zip(times.tolist(), track, strict=True)], Walk)
    assert [walk.value for walk in walks] == pytest.approx([500, 500], abs=40)
