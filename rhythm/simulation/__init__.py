"""A model heart and breath, for lessons and for testing methods against a known truth."""
