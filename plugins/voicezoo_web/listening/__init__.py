"""Listening tests: one TOML file in; answers, tables for the trainers and a report out."""
