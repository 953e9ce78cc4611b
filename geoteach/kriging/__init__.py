"""Kriging's relatives. `krige`, `cokrige` and `cross_validate` are at the top of `geoteach`.

To read how kriging is done, take these modules in this order:

1. `_krige.py`: the steps, from a user's arguments to the result.
2. `_problem.py`: what is known. That is the data, the model, the drift and the neighborhood.
3. `_targets.py`: what is wanted, and where.
4. `_system.py`: the equations of one target, set out as in a book, for `system()` to show.
5. `_solver.py`: the same equations, solved for many targets at once. `krige` uses this.
6. `_matrices.py` and `_cholesky.py`: where the solver gets C, c, F and f, and C = L Lᵀ.

The rest can be read as they are needed:

- Other estimators: `_cokrige.py`, `_validation.py`, `_dual.py`, `_classical.py`,
  `_nonlinear.py`, and `_from_scores.py` with `_anamorphosis.py`.
- Which data a target uses: `_neighborhood.py`, then `_sectors.py`.
- The mean of γ over a block: `_support.py`, then `_blocks.py`.
- The weights and multipliers of a result: `_result.py`, then `_weights.py`.
- Warnings and limits, which change no number: `_doubts.py` and `_cost.py`.
"""

import lazy_loader

# The names are listed in `__init__.pyi`. Each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
