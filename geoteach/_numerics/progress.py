"""A progress bar for work that turns out to be long."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

# Set while notebooks run unattended, where a bar would end up in a page or a stored output.
QUIET = "GEOTEACH_QUIET"
_PATIENCE = 2  # seconds before a bar appears


@contextmanager
def ticker(label: str) -> Iterator[Callable[[], object]]:
    """A function to call at each step of a search, whose length is not known in advance."""
    from tqdm import tqdm

    quiet = bool(os.environ.get(QUIET))
    with tqdm(desc=label, delay=_PATIENCE, leave=False, disable=quiet) as bar:
        yield bar.update


def chunks(total: int, size: int, label: str) -> Iterator[slice]:
    """Slices that cover `range(total)`. A bar appears once they have taken two seconds."""
    parts = (slice(start, min(start + size, total)) for start in range(0, total, size))
    begun = monotonic()
    for done, part in enumerate(parts, 1):
        yield part
        late = part.stop < total and monotonic() - begun >= _PATIENCE
        if late and not os.environ.get(QUIET):
            from tqdm import tqdm

            yield from tqdm(parts, label, -(-total // size), leave=False, initial=done)
