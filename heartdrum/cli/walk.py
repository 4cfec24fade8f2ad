"""Working through the files and folders given: side by side, in order, and in flat memory."""

import signal
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import TypeVar

from heartdrum.cli import inputs
from heartdrum.cli.messages import complain, remarks
from heartdrum.cli.patterns import NO_MATCH, is_pattern
from rhythm.errors import HeartdrumError, ParameterError, ReadError
from rhythm.faults import explained
from rhythm.readers.many.batch import NO_RECORDING, Reader
from rhythm.readers.many.choice import chosen
from rhythm.readers.many.items import items_of
from rhythm.readers.many.jobs import Job, jobs_of
from rhythm.readers.many.reading import Reading
from rhythm.readers.source import sources_at

T = TypeVar("T")
Work = Callable[[Reading, Namespace], T]

_MOST_PROCESSES = 61  # Windows refuses a larger pool


@dataclass(frozen=True)
class _Task:
    """Some or all of the argument `name`, whose results have their places from `first` on."""

    name: str
    first: int
    jobs: tuple[Job, ...] = ()
    problem: HeartdrumError | None = None


class Walk:
    """`count` is the number of places: one for each file, or set of files that is read as one."""

    def __init__(self, arguments: Namespace) -> None:
        self._arguments, self._tasks, self.count = arguments, list[_Task](), 0
        reader = inputs.reader(arguments)
        for name in arguments.files:
            self._add(name, reader)

    def results(self, work: Work[T], processes: int = 1) -> Iterator[list[T]]:
        """For each place, what `work` makes of its readings. It is given failed ones too."""
        processes = min(processes, len(self._tasks) // 2, _MOST_PROCESSES)
        return _in_order(self._finished(work, processes))

    def readings(self) -> Iterator[Reading]:
        """Each in turn, once the remarks on it have been printed."""
        for reading in chain.from_iterable(self.results(lambda reading, _: reading)):
            for remark in remarks(reading):
                complain(remark)
            yield reading

    def _add(self, name: str, reader: Reader) -> None:
        first, places = self.count, 1
        try:
            jobs = _jobs(name, reader, self._arguments.breathing)
        except Exception as error:
            self._tasks.append(_Task(name, first, problem=explained(error)))
        else:
            if self._arguments.part is None:
                self._tasks += [_Task(name, first, (job,)) for job in jobs]
                places = sum(len(job.places) for job in jobs)
            else:
                self._tasks.append(_Task(name, first, tuple(jobs)))
        self.count += places

    def _finished(self, work: Work[T], processes: int) -> Iterator[dict[int, list[T]]]:
        if processes < 2:
            yield from (_run(task, self._arguments, work) for task in self._tasks)
            return
        pool = ProcessPoolExecutor(
            processes, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
        )
        try:
            # Only a few files are under way at once, so memory stays flat.
            waiting: deque[Future[dict[int, list[T]]]] = deque()
            for task in self._tasks:
                waiting.append(pool.submit(_run, task, self._arguments, work))
                if len(waiting) > 2 * processes:
                    yield waiting.popleft().result()
            yield from (future.result() for future in waiting)
        finally:
            pool.shutdown(cancel_futures=True)


def _jobs(name: str, reader: Reader, breathing: Path | None) -> list[Job]:
    if is_pattern(name):
        raise ReadError(NO_MATCH)
    sources = sources_at(name)
    if breathing and breathing.is_file() and len(sources) > 1:
        sources = [source for source in sources if not breathing.samefile(source.name)]
    if not (items := items_of(sources)):
        raise ReadError(NO_RECORDING)
    return jobs_of(items, reader)


def _run(task: _Task, arguments: Namespace, work: Work[T]) -> dict[int, list[T]]:
    reader = inputs.reader(arguments)
    by_job = (
        dict(zip(job.places, reader.read_items(job.items, complete=job.complete), strict=True))
        for job in task.jobs
    )
    if task.problem:
        found = {0: [Reading(task.name, error=task.problem)]}
    elif arguments.part is not None:
        found = {0: [_part(task.name, _in_order(by_job), arguments.part)]}
    else:
        (found,) = by_job
    return {
        task.first + place: [_worked(reading, arguments, work) for reading in readings]
        for place, readings in found.items()
    }


def _part(name: str, found: Iterable[list[Reading]], part: int | str) -> Reading:
    try:
        return chosen(name, chain.from_iterable(found), part)
    except ParameterError as error:
        return Reading(name, error=error)


def _worked(reading: Reading, arguments: Namespace, work: Work[T]) -> T:
    """Whatever goes wrong with one recording becomes its result, and the rest go on."""
    try:
        return work(inputs.adjusted(reading, arguments), arguments)
    except Exception as error:
        return work(replace(reading, session=None, error=explained(error)), arguments)


def _in_order(parts: Iterable[dict[int, T]]) -> Iterator[T]:
    early: dict[int, T] = {}
    place = 0
    for part in parts:
        early |= part
        while place in early:
            yield early.pop(place)
            place += 1
