"""The variances of the intrinsic theory (chapters 8 to 12). All rest on `mean_gamma`."""

import lazy_loader

# The names are listed in `__init__.pyi`. Each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
