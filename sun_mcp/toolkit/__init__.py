"""What tools are made with."""
