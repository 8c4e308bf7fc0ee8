"""The web plugin."""

API_VERSION = 1
