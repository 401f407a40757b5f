"""Kills a real Home Assistant again and again, and checks what each restart finds.

.venv/bin/python -m benchmarks.kills --kills 100

The household is simulated, and its clock is moved on so that no deadline has to be waited for.
"""

import argparse
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from http.client import HTTPException
from itertools import cycle, islice
from pathlib import Path
from random import Random
from subprocess import TimeoutExpired
from tempfile import TemporaryDirectory
from threading import Thread, Timer
from typing import Any

from hbp_engine import Store
from hbp_engine.care.options import CareOptions
from hbp_engine.findings import Alert, AlertEnded
from hbp_engine.units import HOUR, MINUTE
from tools.home_assistant import free_port, newest_environment, wait_for
from tools.household import FIRST, KITCHEN, PERSON, PROFILE, RADAR, SECOND, Household
from tools.relay import Relay

_CUT_OFF = (OSError, HTTPException)
"""What a request raises when its server is killed."""
_OPTIONS = CareOptions()
_TURNS = (
    (PERSON, _OPTIONS.answer_time),
    (FIRST, _OPTIONS.turn_time),
    (SECOND, _OPTIONS.turn_time),
    (FIRST, _OPTIONS.turn_time),
)
"""Who hears of a fall, in order, and how long each has to answer."""
_PATIENCE = 20
_NIGHTS_TO_A_FIT = 90
"""The order of rooms is fitted anew after 56 ordinary days."""


class Kills:
    """Each of `moments` kills and restarts once, and raises if anything has been lost."""

    def __init__(self, household: Household, seed: int) -> None:
        self.household, self.home, self.relay = household, household.home, household.relay
        self.seen: Counter[str] = Counter()
        self.most_lost = 0.0
        self._random = Random(seed)
        self._taken = 0.0
        self.moments: dict[str, Callable[[], None]] = {
            "at any moment": self._at_any_moment,
            "in a write": self._in_a_write,
            "as a day is learned": partial(self._in_learning, "RoutineDetector.advance", 0.002),
            "as a model is fitted": partial(self._in_learning, "run_job", 0.02),
            "as an alert is raised": self._as_it_is_raised,
            "as the person is asked": partial(self._in_turn, 0, on_its_way=True),
            "awaiting the person": partial(self._in_turn, 0),
            "as a caregiver is told": partial(self._in_turn, 1, on_its_way=True),
            "awaiting the first caregiver": partial(self._in_turn, 1),
            "awaiting the second caregiver": partial(self._in_turn, 2),
            "once acknowledged": self._once_acknowledged,
            "once ended": self._once_ended,
        }

    def shuffled(self, count: int) -> Iterator[str]:
        """Give the moments equally often, in a random order."""
        names = list(islice(cycle(self.moments), count))
        return iter(self._random.sample(names, count))

    def _at_any_moment(self) -> None:
        self._move()
        killer = Timer(self._random.uniform(0.05, 0.6), self.home.stop, kwargs={"kill": True})
        killer.start()
        self._move_until_killed()
        killer.join()
        self._restart()

    def _in_a_write(self) -> None:
        """SQLite's journal exists only while a transaction is being written."""
        self._move()
        journal = Path(f"{self.household.store.path}-journal")
        mover = Thread(target=self._move_until_killed)
        mover.start()
        end = time.monotonic() + _PATIENCE
        while not journal.exists() and time.monotonic() < end:
            time.sleep(0.0001)
        time.sleep(self._random.uniform(0, 0.001))
        self.home.stop(kill=True)
        mover.join()
        self._restart()

    def _in_learning(self, function: str, within: float) -> None:
        household = self.household
        self.home.call("saboteur.kill_in", function=function, after=self._random.random() * within)
        with suppress(*_CUT_OFF):
            for _ in range(_NIGHTS_TO_A_FIT):
                midnight = PROFILE.next_midnight(household.now)
                household.live_until(midnight - _PATIENCE)
                self._taken = household.now
                household.wait_until(midnight + 1)
                with suppress(TimeoutExpired):
                    self.home.wait(0.1)
                    break
        _check(self.home.wait(_PATIENCE) == -signal.SIGKILL, "it stopped by itself")
        self._restart()
        household.live_until(midnight + 13 * HOUR)
        day = PROFILE.local(midnight - HOUR).date()
        history = household.store.states()["routine"]["state"]["history"]
        dates = [each["date"] for each in history["learned"] + history["window"]]
        _check(dates.count(str(day)) == 1, f"{day} was learned {dates.count(str(day))} times")

    def _as_it_is_raised(self) -> None:
        """If the alert had not been saved yet, the radar, which is still on, raises it."""
        self._move()
        self.relay.pushes.clear()
        self.household.send([(0, RADAR, "on")])
        self._kill(within=0.01)
        self._restart()
        self._await(PERSON)
        self._finish(self._open_fall()["alert"]["id"], next_turn=1)

    def _in_turn(self, turn: int, *, on_its_way: bool = False) -> None:
        alert_id = self._fall(turn, on_its_way=on_its_way)
        recipient, wait = _TURNS[turn]
        due = self._open_fall()["due"]
        _check(abs(due - self.household.now - wait) < _PATIENCE, "the deadline is wrong")
        self._kill(within=0.3)
        self.relay.pushes.clear()
        self.relay.answering.set()
        saved = self._restart()["care"]["state"]["alerts"]["episodes"]["fall"]
        if on_its_way or saved["unconfirmed"]:
            self._await(recipient)
            self.seen["messages sent again, as the first was not confirmed"] += 1
        else:
            _check(self._open_fall()["due"] == due, "the deadline has moved")
            self.seen["deadlines kept exactly"] += 1
        self._finish(alert_id, next_turn=turn + 1)

    def _once_acknowledged(self) -> None:
        alert_id = self._fall(1)
        self.household.act("acknowledge")
        self._kill(within=0.02)
        self._restart()
        self.household.wait_until(self.household.now + 2 * _OPTIONS.turn_time)
        _check(self._open_fall()["stage"] == "acknowledged", "the acknowledgement is lost")
        _check(not self._about_a_fall(SECOND), "somebody was called needlessly")
        self._finish(alert_id)

    def _once_ended(self) -> None:
        alert_id = self._fall(1)
        self.household.act("im_ok")
        self._kill(within=0.02)
        self._restart()
        _check(self.household.status != "emergency", "the alert has come back")
        self.household.play([(0, RADAR, "off")])
        self._check_journal(alert_id)

    def _fall(self, turn: int, *, on_its_way: bool = False) -> str:
        """Let a fall go unanswered until a turn has come."""
        self._move()
        self.relay.pushes.clear()
        for number, (recipient, _) in enumerate(_TURNS[: turn + 1]):
            if on_its_way and number == turn:
                self.relay.answering.clear()
            if number:
                self.household.wait_until(self._open_fall()["due"])
            else:
                self.household.play([(0, RADAR, "on")])
            self._await(recipient)
        return str(self._open_fall()["alert"]["id"])

    def _finish(self, alert_id: str, next_turn: int | None = None) -> None:
        """See that the alert is shown and goes on to the next in turn, and then end it."""
        household, fall = self.household, self._open_fall()
        _check(fall["alert"]["id"] == alert_id, "the alert is another")
        _check(household.status == "emergency", "the alert is not shown")
        if next_turn is not None:
            self.relay.pushes.clear()
            household.wait_until(fall["due"])
            self._await(_TURNS[next_turn][0])
        household.act("im_ok")
        household.play([(0, RADAR, "off")])
        self._check_journal(alert_id)
        self.seen["open alerts kept"] += 1

    def _check_journal(self, alert_id: str) -> None:
        for kind in (Alert, AlertEnded):
            count = sum(each.id == alert_id for each in self.household.store.findings(kind))
            _check(count == 1, f"the journal has {count} of {kind.kind}")

    def _open_fall(self) -> dict[str, Any]:
        episodes = self.household.store.states()["care"]["state"]["alerts"]["episodes"]
        _check("fall" in episodes, "the alert is lost")
        return dict(episodes["fall"])

    def _about_a_fall(self, phone: str) -> bool:
        """Only a question or a call has buttons."""
        sent = (push["data"] for push in self.relay.to(phone))
        return any("-fall-" in data["tag"] and data.get("actions") for data in sent)

    def _await(self, phone: str) -> None:
        wait_for(partial(self._about_a_fall, phone), f"a message to {phone}", _PATIENCE)

    def _move(self) -> None:
        """Have Pat move, a few seconds on."""
        moment = self.household.now + self._random.uniform(1, 8)
        self.household.play([(moment, KITCHEN, "on"), (moment, KITCHEN, "off")])
        self._taken = self.household.now

    def _move_until_killed(self) -> None:
        with suppress(*_CUT_OFF):
            while True:
                self._move()

    def _kill(self, within: float) -> None:
        time.sleep(self._random.uniform(0, within))
        self.home.stop(kill=True)

    def _restart(self) -> dict[str, Any]:
        """Give what the kill left in the store. Home Assistant gets the files untouched."""
        path = self.household.store.path
        with TemporaryDirectory() as folder:
            copies = [each.copy_into(folder) for each in path.parent.iterdir()]
            self.seen["writes cut short"] += len(copies) > 1
            saved = Store(Path(folder, path.name)).load()
        lost = self._taken - saved["monitor"]["now"]
        self.most_lost = max(self.most_lost, lost)
        _check(lost <= MINUTE, f"{lost:.0f} s of learning are lost")
        self.household.start()
        _check(not list(path.parent.glob("*damaged*")), "the store was set aside")
        self.seen["stores opened"] += 1
        return saved


def _check(holds: bool, otherwise: str) -> None:
    if not holds:
        raise AssertionError(otherwise)


def main() -> None:
    """Stop at the first loss."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder, Relay() as relay:
        household = Household(newest_environment(), Path(folder), free_port(0), relay)
        kills = Kills(household, arguments.seed)
        try:
            household.move_in()
            household.live_days(21)
            for number, moment in enumerate(kills.shuffled(arguments.kills), start=1):
                print(f"{number:4} {moment}", flush=True)
                kills.moments[moment]()
                kills.seen[f"kills {moment}"] += 1
        except Exception:
            print(household.home.log[-3000:], file=sys.stderr)
            raise
        finally:
            household.home.stop(kill=True)
            for what, count in sorted(kills.seen.items()):
                print(f"{count:4} {what}")
            print(f"At most {kills.most_lost:.1f} s of learning lost")


if __name__ == "__main__":
    main()
