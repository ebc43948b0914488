"""Shear strength: the shear box, the triaxial cell, unconfined compression and the vane."""
