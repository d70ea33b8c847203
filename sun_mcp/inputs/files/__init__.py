"""Users' files: how they are opened, and a reader for each format."""
