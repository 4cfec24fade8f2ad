"""Surrogates, and the tests that set a recording against them."""
