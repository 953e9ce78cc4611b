"""The variances of the intrinsic theory (chapters 8 to 12). All rest on `mean_gamma`.

The formulas
    `_mean_gamma`    γ̄(v, w), and the variances of extension and of dispersion
    `_auxiliary`     χ, F and Q, and the variograms of samples that have a size
    `_designs`       regular, stratified and random sampling
    `_moments`       A₀ to A₃, for grids wider than the range
    `_fluctuation`   how far the variogram of one realization strays

The integral γ̄(v, w). `_supports` splits each support into bricks (points, segments,
rectangles, boxes) and figures (discs, balls, polygons). `_mean_gamma` then picks a route:
    `_copies`        points with points, and the sum over many copies of a brick
    `_brick_pairs`   a brick with a brick: one integral over the lag
    `_plane_pairs`   a disc or a polygon with anything in its plane: around their `_outlines`
    `_bundles`       the same, for an outline of many edges
    `_round_pairs`   a ball with a point, a ball or a disc: in polar coordinates
    `_curved_pairs`  a figure with a brick in space: by the figure's chords
    `_layers`        a polygon of many edges with a support in space: by level sections
    `_box_edges`     a point with a box: the fast path of block kriging

Their tools
    `_rays`          the means of γ along a ray, which the divergence theorem asks for
    `_squares`       integrals over the unit square
    `_cubature`      points or chords that stand for a shape
"""

import lazy_loader

# The names are listed in `__init__.pyi`. Each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
