"""The quality plugin."""

API_VERSION = 1
