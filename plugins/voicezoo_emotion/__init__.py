"""The emotion plugin."""

API_VERSION = 1
