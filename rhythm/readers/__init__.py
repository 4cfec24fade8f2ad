"""Readers for the files that devices and programs write, recognised by content."""
