"""A progress bar for work that turns out to be long."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

# Set while notebooks run unattended, where a bar would end up in a page or a stored output.
QUIET = "GEOTEACH_QUIET"


@contextmanager
def ticker(label: str) -> Iterator[Callable[[], object]]:
    """A function to call at each step of a search, whose length is not known in advance."""
    from tqdm import tqdm

    with tqdm(desc=label, delay=2, leave=False, disable=bool(os.environ.get(QUIET))) as bar:
        yield bar.update


def chunks(total: int, size: int, label: str) -> Iterator[slice]:
    """Slices that cover `range(total)`. A bar appears once they have taken two seconds."""
    starts: Iterable[int] = range(0, total, size)
    if total > size and not os.environ.get(QUIET):
        from tqdm import tqdm

        starts = tqdm(starts, desc=label, delay=2, leave=False)
    for start in starts:
        yield slice(start, min(start + size, total))
