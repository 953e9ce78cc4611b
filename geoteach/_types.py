"""Short names for the types that every module uses."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Function = Callable[..., Any]
# Quoted, so as not to load np.random.
Random: TypeAlias = "np.random.Generator"
Seed: TypeAlias = "int | np.random.Generator | None"
