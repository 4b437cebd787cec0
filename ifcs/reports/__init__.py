"""What is said of an answer, and the files that are made from that."""
