"""Stress at a point, with Mohr's circle; and stress in level ground."""
