"""The application: command line, cache, session state, charts and widgets."""

__version__ = "0.3.0"
