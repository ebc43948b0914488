"""Compaction in the laboratory and the field, and earthwork."""
