"""The course's sketches: drawings of a situation, with the formula's symbols on it.

Each module of `drawings` serves one chapter and its problem set. `python course.py sketch`
draws them, and attaches each to the Markdown cell that shows it.
"""
