"""What hides the Sun."""
