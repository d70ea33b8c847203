"""Saved sites: their file, and the folder that holds them."""
