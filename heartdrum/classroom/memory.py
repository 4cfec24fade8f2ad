"""Returning what an ended class held to the system."""

import ctypes
import gc
import sys


def give_back_memory() -> None:
    """Linux's usual allocator keeps freed memory for itself, unless it is asked not to."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
