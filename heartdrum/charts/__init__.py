"""Altair charts. Each builder is a pure function of results; none knows Streamlit."""
