"""Motifs for someone who has none yet: suggested, found or random, and each as a question in words."""
