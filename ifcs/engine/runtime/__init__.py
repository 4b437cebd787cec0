"""What the kernels run on: compiling them, the cache on disk, and threads."""
