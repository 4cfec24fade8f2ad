"""A module for each kind of file. They use the tables and the waves, which know no format."""
