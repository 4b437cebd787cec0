"""What each kind of answer gives. export.py says what that must be."""
