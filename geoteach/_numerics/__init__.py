"""Numerical tools that know no geostatistics: integrals, factors, FFTs, limits and threads."""
