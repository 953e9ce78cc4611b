"""The commands, and the machinery that runs notebooks and builds the book."""


class CourseError(Exception):
    """Trouble that the user can mend. It is shown as a message, without a traceback."""
