"""Solids, water and air: the phase relations, on which every other topic builds."""
