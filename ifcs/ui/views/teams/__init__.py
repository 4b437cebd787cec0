"""The Teams page: who carries the work, and how unequal that is."""
