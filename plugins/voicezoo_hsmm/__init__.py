"""The hsmm plugin."""

API_VERSION = 1
