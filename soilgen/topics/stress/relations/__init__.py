"""Stress at a point and through the ground, and when it brings failure."""
