"""Darcy's law, and the permeability tests."""
