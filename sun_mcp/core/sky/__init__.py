"""Where the Sun is."""
