"""Any table of numbers: how it is laid out, and what its columns mean."""
