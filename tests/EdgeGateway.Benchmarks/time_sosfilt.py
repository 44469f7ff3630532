"""Prints sosfilt's samples a CPU second on FOLDER/input, and its largest difference from FOLDER/output."""
import sys
import time

import numpy as np
from scipy.signal import sosfilt

folder, channels = sys.argv[1], int(sys.argv[2])
sections = np.fromfile(f"{folder}/sections").reshape(-1, 6)

# One row a channel, which is the layout that SciPy is fastest on.
signal, ours = (np.fromfile(f"{folder}/{name}").reshape(-1, channels).T.copy() for name in ("input", "output"))
filtered, state = sosfilt(sections, signal, zi=np.zeros((len(sections), channels, 2)))


def seconds_of_a_call(calls=200):
    start = time.process_time()
    for _ in range(calls):
        sosfilt(sections, signal, zi=state)
    return (time.process_time() - start) / calls


print(signal.size / min(seconds_of_a_call() for _ in range(3)), np.abs(filtered - ours).max())
