"""Files of named arrays: NumPy and MATLAB."""
