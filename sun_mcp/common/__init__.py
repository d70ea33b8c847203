"""The requests, results and sentences that several tools share."""
