"""Skempton's pore pressure coefficients."""
