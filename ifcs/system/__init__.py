"""The machine and the shell that the program runs in."""
