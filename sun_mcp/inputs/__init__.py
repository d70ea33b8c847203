"""What people type, read into typed values. Whatever reads two ways is refused."""
