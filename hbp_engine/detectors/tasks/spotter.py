"""Finds where tasks begin and end in one stream, most of which is no task at all."""

from collections import Counter, deque
from collections.abc import Collection
from dataclasses import dataclass

from hbp_engine.findings import MotionBlock
from hbp_engine.findings.tasks import NO_TASK

from .features import WINDOW, describe
from .model import Model
from .one_take import Match, Matcher, Method

_MOST_VOTES = 20


@dataclass(slots=True)
class TaskSpan:
    """A task, from its first window to its latest, in epoch seconds."""

    name: str
    since: float
    until: float


class Spotter:
    """Finds where tasks begin and end in one stream.

    Each window votes. A task begins with a majority of the latest, and ends with a pause.
    """

    def __init__(self, model: Model, began: float) -> None:
        self.model, self.began = model, began
        self.current: TaskSpan | None = None
        self._window: deque[MotionBlock] = deque(maxlen=WINDOW)
        self._votes: deque[tuple[str, float]] = deque(maxlen=_MOST_VOTES)
        search: Method = "median" if model.options.method == "published" else "paced"
        self._matcher = Matcher(model.outlines, search, model.options.reach)
        self._has_channels = True
        self._possible: Collection[str] = ()
        self._taken = -float("inf")
        """The end of the last task. No other can begin before it."""

    @property
    def watched(self) -> list[str]:
        """The tasks that this stream could show."""
        return [name for name, x in self.model.lessons.items() if x.takes or self._has_channels]

    def add(self, block: MotionBlock, possible: Collection[str]) -> list[TaskSpan]:
        """Take a second, and give the tasks that are over."""
        over = self.finish() if block.fresh else []
        self._possible = possible
        self._window.append(block)
        if self.model.outlines:
            over += self._matched(self._matcher.add(block))
        if len(self._window) < WINDOW or len(self.model.outlines) == len(self.model.lessons):
            return over
        end = block.start + block.offset + 1
        vote = NO_TASK
        if possible:
            row = describe(list(self._window))
            vote, self._has_channels = self.model.name(row, possible), self.model.has_channels(row)
        self._votes.append((vote, end))
        if self.current and vote == self.current.name:
            self.current.until = end
        elif vote != NO_TASK and (ends := self._majority(vote)):
            if self.current:
                self.current.until = min(self.current.until, max(ends[0], self.current.since + 1))
            over += self._close()
            self.current = TaskSpan(vote, max(ends[0] - WINDOW, self._taken), end)
            self._votes = deque([(vote, end)] * len(ends), maxlen=_MOST_VOTES)
        elif self.current and end - self.current.until > self.model.pause(self.current.name):
            over += self._close()
        return over

    def finish(self) -> list[TaskSpan]:
        """End the stream. If it was too short to fill a vote, the votes that there are decide."""
        if not self.current and 0 < len(self._votes) < _MOST_VOTES:
            name, count = Counter(vote for vote, _ in self._votes).most_common(1)[0]
            ends = [end for vote, end in self._votes if vote == name and end > self._taken]
            if name != NO_TASK and ends and 2 * count >= len(self._votes):
                self.current = TaskSpan(name, max(ends[0] - WINDOW, self._taken), ends[-1])
        over = self._close() + self._matched(self._matcher.finish())
        self._window.clear()
        self._votes.clear()
        return over

    def _majority(self, name: str) -> list[float]:
        """Give the ends of the windows that voted for a task, if they are enough to begin it."""
        needed = self.model.votes(name)
        latest = list(self._votes)[1 - 2 * needed :]
        ends = [end for vote, end in latest if vote == name and end > self._taken]
        return ends if len(ends) >= needed else []

    def _close(self) -> list[TaskSpan]:
        over, self.current = self.current, None
        if over is None:
            return []
        self._taken = over.until
        return [over]

    def _matched(self, matches: list[Match]) -> list[TaskSpan]:
        over = []
        for match in matches:
            middle = (match.since + match.until) / 2
            if match.name in self._possible and not self.current and middle > self._taken:
                over.append(TaskSpan(match.name, max(match.since, self._taken), match.until))
                self._taken = match.until
        return over
