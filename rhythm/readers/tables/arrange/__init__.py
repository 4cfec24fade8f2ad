"""The second stage: whose each row is, in what order, and on which clock."""
