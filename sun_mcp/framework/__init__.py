"""How a tool is declared, given its arguments, run and exported. Nothing here is about the Sun."""
