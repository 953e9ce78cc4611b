"""The ground floor: shapes, grids, input checks and quadrature."""
