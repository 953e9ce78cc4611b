"""What goes with `gt.simulate`: checks before a simulation, and maps after it.

Each method of simulation is a short file in this folder, and `_methods.py` lists them.
"""

import lazy_loader

# The names are listed in `__init__.pyi`. Each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
