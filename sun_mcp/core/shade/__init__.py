"""The geometry of shade: what hides the Sun from a point, a window or the cells of a plan."""
