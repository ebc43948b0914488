"""Mark answers against a key. Reading and judging are separate, and unreadable is not wrong."""
