"""The lessons that need no player, a file each. Every number in them comes from a search."""
