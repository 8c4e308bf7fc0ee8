"""The articulation plugin."""

API_VERSION = 1
