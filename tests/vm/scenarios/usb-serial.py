from recordings import Recording, check_one_outage

EEG_CHANNELS = 8

reference = Recording("reference", EEG_CHANNELS)
assert not reference.gaps, reference.gaps
numbers = {sample: number for number, sample in reference.samples.items()}
check_one_outage(Recording("cyton", EEG_CHANNELS), numbers.__getitem__, reference.samples.get, after_seconds=3.5, seconds=14)
