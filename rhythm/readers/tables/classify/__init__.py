"""The third stage: what the columns could hold, and the evidence for each."""
