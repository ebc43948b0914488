"""Envelopes through several specimens, and the curve of one."""
