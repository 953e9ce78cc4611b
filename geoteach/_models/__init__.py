"""Variogram models, one to a file. `structure.py` states what each of them must give."""
