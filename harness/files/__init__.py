"""Helpers for users' files: detect encodings, parse numbers and headers, and write atomically."""
