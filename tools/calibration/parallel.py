"""`map` on all cores, by the sweep's workers, which have one BLAS thread each."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import Any, TypeVar

from pgsgeom.search.workers import on_processes

_Result = TypeVar("_Result")


def in_order(function: Callable[[Any], _Result], items: Sequence[Any]) -> Iterator[_Result]:
    """A job's exception is raised in its turn."""
    finished: dict[int, Any] = {}
    with closing(on_processes(function, enumerate(items))) as outcomes:
        for turn in range(len(items)):
            while turn not in finished:
                finished.update([next(outcomes)])
            if isinstance(outcome := finished.pop(turn), BaseException):
                raise outcome
            yield outcome
