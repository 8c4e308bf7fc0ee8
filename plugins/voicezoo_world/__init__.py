"""The world plugin."""

API_VERSION = 1
