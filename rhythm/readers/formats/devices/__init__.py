"""One small reader for each beat-interval format that is more than a table."""
