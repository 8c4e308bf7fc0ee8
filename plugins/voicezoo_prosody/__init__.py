"""The prosody plugin."""

API_VERSION = 1
