"""From text to dates, clock times and zones."""
