"""The Python side of kernels that are written in Python. It runs inside the twiddle program."""
