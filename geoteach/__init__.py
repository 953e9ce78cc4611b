"""The library of the geoteach course in geostatistics.

The public names are those listed in `__init__.pyi`. Each is loaded when it is first used,
so that ``import geoteach`` stays quick.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
