"""What people read, as data for `templates/`. `rendering/` makes a file of it in each format."""
