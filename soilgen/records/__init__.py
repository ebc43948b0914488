"""The files that users keep: text, TOML, tables and the key. Nothing here knows any soil."""
