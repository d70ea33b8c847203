"""A user's table of times and places, CSV or GPX, read a block at a time."""
