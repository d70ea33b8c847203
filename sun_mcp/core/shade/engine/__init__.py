"""The compiled part of `visibility`. It is imported only for a scene that has triangles."""
