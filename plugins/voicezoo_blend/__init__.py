"""The blend plugin."""

API_VERSION = 1
