"""The hts plugin."""

API_VERSION = 1
