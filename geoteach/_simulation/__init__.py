"""Realizations of random functions."""
