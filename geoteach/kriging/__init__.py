"""Kriging's relatives. `krige`, `cokrige` and `cross_validate` are at the top of `geoteach`.

To read how they work, start with `_system.py`, which sets out the equations as a book does.
"""

import lazy_loader

# The names are listed in `__init__.pyi`. Each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
