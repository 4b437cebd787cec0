"""The product's own files. Each names its format and version."""
