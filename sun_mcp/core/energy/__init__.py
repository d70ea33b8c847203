"""What the Sun delivers."""
