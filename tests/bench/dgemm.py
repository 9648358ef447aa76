"""Prints the best rate, in operations a second, at which OpenBLAS multiplies large matrices."""
import timeit

import numpy as np

ORDER = 2_000

matrix = np.random.default_rng(1).standard_normal((ORDER, ORDER))
other, product = matrix.copy(), np.empty_like(matrix)
times = timeit.repeat(lambda: np.matmul(matrix, other, out=product), number=1, repeat=6)
print(2 * ORDER**3 / min(times))
