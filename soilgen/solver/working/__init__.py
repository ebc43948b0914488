"""A derivation set out for a reader: its `steps` in `coherent_units`, and their `narration`."""
