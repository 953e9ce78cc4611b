"""What goes with `gt.simulate`: checks before a simulation, and maps after it (chapters 23–24).

To read how a simulation is made, follow these files from the top down:

``_simulate.py``
    The steps: draw realizations of mean zero, add the mean, and condition them.
``_sites.py``
    The places at which values are drawn: the targets, and those of the data.
``_methods.py``
    Splits the work by variable, chooses a method, and adds up the structures.
``_cholesky.py``, ``_circulant.py``, ``_convolution.py``, ``_spheres.py``, ``_dilution.py``,
``_spectral.py``, ``_bands.py``, ``_sequential.py``
    One method each. Start with the first.
``_conditioning.py``
    Adds to each realization the kriging of its misfit at the data.

The other files serve those, or hold the functions of this package:

- Shared parts: ``_lattice.py``, ``_lines.py``, ``_path.py``, ``_repeats.py``, ``_noise.py``.
- Refusals and warnings: ``_suitability.py``, ``_audit.py``, ``_plausibility.py``.
- Public functions: ``_diameters.py``, ``_bigaussian.py``, ``_maps.py``.
"""

import lazy_loader

# The names are listed in `__init__.pyi`. Each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
