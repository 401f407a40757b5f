"""Teaching tasks, spotting them, and missing them, on simulated motion."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_selection import SequentialFeatureSelector, VarianceThreshold
from sklearn.model_selection import cross_val_score
from sklearn.naive_bayes import GaussianNB

from hbp_engine import InputError, Monitor, Profile
from hbp_engine.cli import main
from hbp_engine.cli.taught import Taught
from hbp_engine.detectors.tasks import TaskDetector, TaskHabits
from hbp_engine.detectors.tasks.features import COLUMNS, feature_table
from hbp_engine.detectors.tasks.ready import ReadyForest
from hbp_engine.findings import (
    Alert,
    AllClear,
    Away,
    Concern,
    DayEnded,
    DayFeature,
    MotionBlock,
    Room,
    TakeProgress,
    Task,
    TaskDone,
    TaughtTasks,
    Whereabouts,
)
from hbp_engine.findings.tasks import TasksWatched, TaughtTask
from hbp_engine.lab.export import forest_arrays
from hbp_engine.monitor import run_job
from hbp_engine.numerics import selection
from hbp_engine.observations import (
    DeleteTake,
    EndTake,
    ImportTasks,
    RecordTake,
    Samples,
    SetAway,
    SetTask,
    Started,
)
from hbp_engine.simulator import motion
from hbp_engine.simulator.tasks import perform, story, streamed, take
from hbp_engine.testing import check_detector, simulated_observations
from hbp_engine.units import DAY, HOUR

START = 1_772_841_600.0
TEETH, DISHES = "brushing teeth", "washing up"


def of(found, cls):
    return [each for each in found if type(each) is cls]


def lessons(*names):
    return [
        event
        for n, name in enumerate(names)
        for event in take(name, perform(name, 10, seed=n), START + 10 * n)
    ]


def taught(**arguments):
    monitor = Monitor(Profile(), **arguments)
    monitor.feed(lessons(TEETH, DISHES, TEETH, DISHES))
    monitor.advance(monitor.now + 60)
    return monitor


def restarted(monitor):
    return Monitor(Profile(), saved=json.loads(json.dumps(monitor.save())))


def live(monitor, *pieces):
    found = monitor.feed(streamed(np.concatenate(pieces), monitor.now + 1))
    return found + monitor.advance(monitor.now + 60)


def done(monitor, task=TEETH):
    found = live(monitor, motion.walk(8), perform(task, 16, seed=9), motion.walk(8))
    return [each.value for each in of(found, TaskDone)]


def test_a_task_is_spotted_and_timed_amid_other_motion():
    monitor = taught()
    began = monitor.now + 21
    found = live(monitor, motion.walk(20), perform(TEETH, 20, seed=9), motion.stand(20))
    assert [each.value for each in of(found, Task)] == ["none", TEETH, "none", "unknown"]
    (spotted,) = of(found, TaskDone)
    assert (spotted.since - began, spotted.until - began) == pytest.approx((0, 20), abs=2)
    assert all(task.accuracy > 90 for task in monitor.latest(TaughtTasks).value)


def test_a_task_that_was_never_taught_is_none_but_the_thesis_names_it():
    assert done(taught(), "eating") == []
    assert done(taught(options={"tasks": {"method": "published"}}), "eating")


def test_a_device_on_a_table_shows_no_verdict():
    assert not of(live(taught(), motion.on_table(20)), Task)


def test_tasks_outlast_a_restart_and_a_recording_owns_up_to_it():
    monitor = taught()
    monitor.feed([RecordTake(monitor.now, "eating")])
    monitor = restarted(monitor)
    (progress,) = of(monitor.advance(monitor.now + 5), TakeProgress)
    assert progress.value == "refused"
    assert "restart" in progress.reason
    assert done(monitor) == [TEETH]


@pytest.mark.parametrize(
    ("name", "samples", "placement", "reason"),
    [
        (TEETH, perform(TEETH, 2), "wrist", "too short"),
        (TEETH, motion.on_table(10), "wrist", "flat"),
        (TEETH, perform(TEETH, 10), "pocket", "taught from the wrist"),
        (TEETH, np.empty((0, 3)), "wrist", "No motion"),
        ("None", perform(TEETH, 5), "wrist", "cannot be called"),
    ],
)
def test_a_bad_take_is_refused_and_the_model_is_kept(name, samples, placement, reason):
    monitor = taught()
    before = monitor.latest(TaughtTasks)
    monitor.feed(take(name, samples, monitor.now, placement))
    monitor.advance(monitor.now + 30)
    assert reason in monitor.latest(TakeProgress).reason
    assert monitor.latest(TaughtTasks) == before
    assert done(monitor) == [TEETH]


def test_a_timed_take_waits_for_its_late_batches():
    monitor = Monitor(Profile())
    batches = streamed(perform(TEETH, 14), START)
    late = [replace(each, time=START + 14) for each in batches[6:]]
    monitor.feed([RecordTake(START, TEETH, 10), *batches[:6], *late])
    assert monitor.latest(TaughtTasks).value[0].takes[0].seconds >= 8


def test_a_take_can_be_called_off_or_deleted():
    monitor = taught()
    monitor.feed([RecordTake(monitor.now, "eating"), EndTake(monitor.now, keep=False)])
    assert monitor.latest(TakeProgress).value == "cancelled"
    first, second = monitor.latest(TaughtTasks).value[1].takes
    monitor.feed([DeleteTake(monitor.now, TEETH), DeleteTake(monitor.now, DISHES, first.id)])
    assert [task.takes for task in monitor.latest(TaughtTasks).value] == [(second,)]
    assert done(monitor) == []


def test_a_change_made_during_learning_is_not_lost():
    jobs = []
    monitor = Monitor(Profile(), saved=taught().save(), defer=jobs.append)
    monitor.feed(take("eating", perform("eating", 10), monitor.now))
    monitor.feed([DeleteTake(monitor.now, TEETH)])
    while jobs:
        monitor.feed([run_job(jobs.pop(0))])
    assert [task.name for task in monitor.latest(TaughtTasks).value] == [DISHES, "eating"]


def test_a_task_is_found_only_in_its_rooms_and_never_in_away_mode():
    monitor = taught()
    monitor.feed([SetTask(monitor.now, TEETH, rooms=("bathroom",)), Room(monitor.now, "kitchen")])
    assert done(monitor) == []
    monitor.feed([Room(monitor.now, "bathroom")])
    assert done(monitor) == [TEETH]
    monitor.feed([SetAway(monitor.now, away=True)])
    assert done(monitor) == []


def test_speed_tells_apart_tasks_that_feel_the_same():
    def riding(speed, start, seed):
        return [
            replace(x, extras={"speed": Samples(x.acceleration.times[:1], np.array([[speed]]))})
            for x in streamed(perform(DISHES, 14, seed=seed), start)
        ]

    monitor = Monitor(Profile())
    for n, (name, speed) in enumerate([("cycling", 5.0), ("driving", 15.0)] * 2):
        at = START + 14 * n
        monitor.feed([RecordTake(at, name), *riding(speed, at, n // 2), EndTake(at + 14)])
    for name, speed in (("cycling", 5.5), ("driving", 14.0)):
        monitor.advance(monitor.now + 60)
        monitor.feed(riding(speed, monitor.now, 0))
        assert monitor.latest(Task).value == name


def test_labelled_files_teach_a_model_for_replay_and_for_import(tmp_path, capsys):
    pieces = [(TEETH, perform(TEETH, 10)), ("", motion.walk(4)), (TEETH, perform(TEETH, 9, seed=1))]
    pieces.append(("nap", motion.on_table(8)))
    rows = [(*row, label) for label, samples in pieces for row in samples.round(2)]
    lines = [",".join(map(str, (n / 50, *row))) for n, row in enumerate(rows)]
    recording, model = tmp_path / "takes.csv", tmp_path / "model"
    recording.write_text("\n".join(["time,ax,ay,az,label", *lines]))
    assert main(["teach", "--out", str(model), "--placement", "wrist", str(recording)]) == 0
    said = capsys.readouterr()
    assert "2 takes" in said.out
    assert "flat" in said.err
    main(["replay", "--json", "--placement", "wrist", "--model", str(model), str(recording)])
    assert f'"value": "{TEETH}"' in capsys.readouterr().out
    monitor = Monitor(Profile())
    monitor.feed([ImportTasks(START, model.read_text())])
    assert done(monitor) == [TEETH]


def test_a_model_from_before_tasks_is_still_read(tmp_path):
    (tmp_path / "old").write_text('{"format":"hbp model","version":1,"rooms":{}}')
    assert Taught.read(str(tmp_path / "old")) == Taught()


def test_a_ready_forest_is_imported_unless_it_is_damaged(tmp_path):
    tables = [
        feature_table(of(Monitor(Profile()).feed(streamed(samples, START)), MotionBlock))[:, :51]
        for samples in (perform(TEETH, 12), motion.walk(12))
    ]
    labels = np.repeat([TEETH, "none"], [len(table) for table in tables])
    fitted = RandomForestClassifier(30, random_state=0).fit(np.concatenate(tables), labels)
    model, path = Taught(), tmp_path / "model"
    forest = ReadyForest.of(forest_arrays(fitted), fitted.classes_, COLUMNS[:51])
    model.tasks.adopt("wrist", forest)
    model.write(str(path))
    monitor = Monitor(Profile())
    monitor.feed([ImportTasks(START, path.read_text())])
    model.tasks.adopt("wrist", replace(forest, columns=COLUMNS[:2]))
    model.write(str(path))
    with pytest.raises(InputError, match="damaged"):
        Taught.read(str(path))
    for content in (path.read_text(), "[]", '{"format":"hbp model","version":1}'):
        monitor.feed([ImportTasks(START, content)])
        assert "Nothing was imported" in monitor.latest(TakeProgress).reason
    assert done(restarted(monitor)) == [TEETH]


def last_day(*extra, expected=True):
    """A week of pills at 09:00 and tea at 10:00, and then a day without the pills."""
    tasks = TaughtTask("pills", "wrist", (), expected=expected), TaughtTask("tea", "wrist", ())
    events = [TaughtTasks(START, tasks), TasksWatched(START, ("pills", "tea"))]
    for day in range(8):
        at = START + day * DAY
        events.append(TaskDone(at + 10 * HOUR + 120, "tea", at + 10 * HOUR, at + 10 * HOUR + 120))
        if day < 7:
            events.append(TaskDone(at + 9 * HOUR + 60, "pills", at + 9 * HOUR, at + 9 * HOUR + 60))
        events.append(DayEnded(at + DAY, str(day), at, at + DAY, usable=True, learnable=True))
    monitor = Monitor(Profile(), detectors=[TaskHabits])
    found = monitor.feed(sorted([*events, *extra], key=lambda event: event.time))
    return [each for each in found if each.time > START + 7 * DAY]


def at(hour):
    return START + 7 * DAY + hour * HOUR


def test_a_usual_task_is_missed_until_it_is_done():
    found = last_day(TaskDone(at(11.1), "pills", at(11), at(11.1)))
    assert [(each.time, each.cause) for each in of(found, Concern)] == [(at(10), "pills")]
    assert [each.time for each in of(found, AllClear)] == [at(11.1)]
    features = {each.feature.key: each.value for each in of(found, DayFeature)}
    assert features["task_count:pills"] == 1
    assert features["task_minutes:pills"] == 6
    assert features["task_order"] == 0


@pytest.mark.parametrize(
    "excuse",
    [
        [TasksWatched(at(8.9), ()), TasksWatched(at(9.1), ("pills",))],
        [Whereabouts(at(8), "out", at(8)), Whereabouts(at(9.5), "home", at(9.5))],
        [Away(at(1), value=True)],
        [Started(at(9.5), at(8.5)), TasksWatched(at(9.5), ("pills",))],
        [TaskDone(at(7.6), "pills", at(7.5), at(7.6))],
    ],
)
def test_a_task_that_could_have_gone_unseen_or_came_early_is_not_missed(excuse):
    assert not of(last_day(*excuse), Concern)


def test_only_an_expected_task_is_missed():
    assert not of(last_day(expected=False), Concern)


def test_a_day_without_the_device_has_no_features():
    assert not of(last_day(TasksWatched(at(1), ())), DayFeature)


@pytest.mark.parametrize("trouble", [False, True])
def test_the_story_ends_in_a_missed_task_only_with_trouble(trouble):
    end, monitor = START + 24 * HOUR, Monitor(Profile())
    home = simulated_observations(8, "ordinary", start=end - 8 * DAY)
    events = sorted([*story(Profile(), end, trouble=trouble), *home], key=lambda each: each.time)
    found = monitor.feed(events) + monitor.advance(end)
    assert ("missed_task" in {each.value for each in of(found, Alert)}) is trouble


@pytest.mark.parametrize("detector", [TaskDetector, TaskHabits])
def test_the_contract_is_kept(detector):
    check_detector(detector, simulated_observations(days=2))
    doing = streamed(perform(TEETH, 12, seed=9), START + 20)
    check_detector(detector, lessons(TEETH, TEETH) + doing, restarts=detector is TaskHabits)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 1000))
def test_the_filters_agree_with_their_references(seed):
    rng = np.random.default_rng(seed)
    table = rng.normal(size=(40, 3)) @ rng.normal(size=(3, 8))
    kept = selection.varying(table, 0.5)
    assert kept == VarianceThreshold(0.5).fit(table).get_support(indices=True).tolist()
    apart, alike = selection.uncorrelated(table, kept, 0.7), np.abs(np.corrcoef(table.T)) > 0.7
    for column in kept:
        assert (column in apart) != any(alike[column, each] for each in apart if each < column)


def test_forward_selection_agrees_with_scikit_learn():
    table = np.random.default_rng(0).normal(size=(120, 4))
    labels = table[:, 1] + table[:, 3] > 0
    reference = SequentialFeatureSelector(GaussianNB(), n_features_to_select=2, cv=3)
    chosen = selection.forward(
        range(4), lambda c: cross_val_score(GaussianNB(), table[:, c], labels, cv=3).mean(), 2
    )
    assert sorted(chosen) == reference.fit(table, labels).get_support(indices=True).tolist()
