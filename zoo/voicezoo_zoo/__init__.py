"""The catalogue plugin."""

API_VERSION = 1
