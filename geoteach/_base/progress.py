"""A progress bar for work that turns out to be long."""

import os
from collections.abc import Iterable, Iterator

# Set while notebooks run unattended, where a bar would end up in a page or a stored output.
QUIET = "GEOTEACH_QUIET"


def chunks(total: int, size: int, label: str) -> Iterator[slice]:
    """Slices that cover `range(total)`. A bar appears once they have taken two seconds."""
    starts: Iterable[int] = range(0, total, size)
    if total > size and not os.environ.get(QUIET):
        from tqdm import tqdm

        starts = tqdm(starts, desc=label, delay=2, leave=False)
    for start in starts:
        yield slice(start, min(start + size, total))
