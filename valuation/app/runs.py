"""Long jobs run in a process of their own, so that the app stays quick and they can be stopped."""

import multiprocessing
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from valuation.app.tasks import Done, Task, work
from valuation.app.workspace import UNEXPECTED
from valuation.base.messages import Text
from valuation.reports.saving import remove_drafts

_STOPPED = Text("Stopped.")


@dataclass(eq=False)
class Run:
    task: Task
    revision: str  # Of the settings that it started with.
    process: Any
    started: float = field(default_factory=time.monotonic)
    doing: str = ""
    percent: int | None = None
    done: Done | None = None
    finished: threading.Event = field(default_factory=threading.Event)

    @property
    def seconds(self) -> int:
        return int(time.monotonic() - self.started)

    def stop(self) -> None:
        if self.done is None:
            self.done = Done(error=_STOPPED)
            self.process.kill()
            if self.task.file:
                self.process.join()
                remove_drafts(self.task.file.parent)


class Runs:
    """The last run of each job in each folder. Writing a file counts as one job."""

    def __init__(self) -> None:
        self._runs: dict[tuple[Path, str], Run] = {}
        self._idle: list[tuple[Any, Any]] = []  # A worker that has its libraries loaded.

    def last(self, folder: Path, job: str) -> Run | None:
        return self._runs.get((folder, job))

    def start(self, task: Task, revision: str) -> Run:
        key = task.folder, "file" if task.file else task.job
        if earlier := self._runs.get(key):
            earlier.stop()
        process, line = self._worker()
        run = self._runs[key] = Run(task, revision, process)
        threading.Thread(target=self._follow, args=(run, line), daemon=True).start()
        return run

    def forget(self, folder: Path) -> None:
        for key in [key for key in self._runs if key[0] == folder]:
            self._runs.pop(key).stop()

    def close(self) -> None:
        for run in self._runs.values():
            run.stop()
        for process, _ in self._idle:
            process.kill()

    def _worker(self) -> tuple[Any, Any]:
        while self._idle:
            if (worker := self._idle.pop())[0].is_alive():
                return worker
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=work, args=(theirs,), daemon=True)
        process.start()
        theirs.close()
        return process, ours

    def _follow(self, run: Run, line: Any) -> None:
        try:
            line.send(run.task)
            while not isinstance(message := line.recv(), Done):
                run.doing, run.percent = message
            if run.done is None:
                run.done = message
                self._idle.append((run.process, line))
        except (EOFError, OSError):
            run.done = run.done or Done(error=UNEXPECTED)
            run.process.join()
        finally:
            run.finished.set()
