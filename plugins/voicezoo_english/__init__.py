"""The english plugin."""

API_VERSION = 1
