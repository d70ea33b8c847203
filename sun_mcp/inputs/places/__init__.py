"""From text to a point on Earth."""
