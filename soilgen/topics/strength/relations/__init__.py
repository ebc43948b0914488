"""The tests of shear strength."""
