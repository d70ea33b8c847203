"""The interactive view: its page, and what the server gives that page to draw."""
