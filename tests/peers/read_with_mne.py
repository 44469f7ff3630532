"""Usage: read_with_mne.py EXPORT VALUES GROUP...

Reads an export with MNE-Python. Each GROUP is a JSON list of the names of channels that share a rate; groups
are read apart, since MNE resamples mixed rates. Samples go to VALUES as doubles in SI units, channel after
channel, and all else to standard output as JSON.
"""

import json
import sys

import mne

path, values_path, *groups = sys.argv[1:]
mne.set_log_level("ERROR")
channels = []
with open(values_path, "wb") as values:
    for names in map(json.loads, groups):
        only = {} if path.endswith(".vhdr") else {"include": names}
        raw = mne.io.read_raw(path, preload=True, **only)
        for name in names:
            raw.get_data(picks=[raw.ch_names.index(name)]).tofile(values)
            channels.append({"rateHz": raw.info["sfreq"], "count": int(raw.n_times)})

start = raw.info["meas_date"]
annotations = [{"onset": float(entry["onset"]), "text": str(entry["description"])} for entry in raw.annotations]
json.dump({"start": start and start.replace(tzinfo=None).isoformat(), "channels": channels, "annotations": annotations}, sys.stdout)
