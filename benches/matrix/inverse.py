import sys
import time

import numpy as np

start: float = time.process_time()
i, j = np.ogrid[1:501, 1:501]
a: np.ndarray = 1 / (i + 2 * j)
total: float = 0.0
for diagonal in range(1, 6):
    np.fill_diagonal(a, diagonal)
    c: np.ndarray = np.linalg.inv(a)
    total += c[0, 0] + c[399, 6]
print(f"{total:.8g}")
# Starting Python is no part of the work.
print(time.process_time() - start, file=sys.stderr)
