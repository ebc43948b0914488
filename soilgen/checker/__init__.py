"""Judge what users bring: a typed formula against a whole model, and soilgen's own relations."""
