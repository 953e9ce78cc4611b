"""Where a user's arguments enter: each kind of bad input is met here, once."""
