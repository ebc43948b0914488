"""From a page as data to a file: each format, on all cores."""
