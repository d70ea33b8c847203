"""The energy that the Sun delivers: weather, the light on a panel, electricity and UV."""
