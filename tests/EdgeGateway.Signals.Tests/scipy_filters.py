"""Filters IN (channels x samples, float64) into OUT with SciPy's own designs: scipy_filters.py IN OUT CHANNELS RATE."""
import sys

import numpy as np
from scipy import signal

rate = float(sys.argv[4])
rows = np.fromfile(sys.argv[1]).reshape(int(sys.argv[3]), -1)
for channel, row in enumerate(rows):
    sections = [signal.butter(1 + channel % 5, 40 + channel, "lowpass", fs=rate, output="sos")]
    if channel % 3 > 0:
        sections.append(signal.butter(channel % 3, 0.5, "highpass", fs=rate, output="sos"))
    if channel % 2 == 0:
        sections.append(signal.tf2sos(*signal.iirnotch(50, 25, fs=rate)))
    sos = np.vstack(sections)
    row[:] = signal.sosfilt(sos, row, zi=signal.sosfilt_zi(sos) * row[0])[0]
rows.tofile(sys.argv[2])
