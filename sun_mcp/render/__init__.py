"""One description of an answer, rendered as text, CSV, PDF, a calendar or a chart."""
