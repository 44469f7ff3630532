from recordings import Recording, check_one_outage

WORDS = [2, 3, *range(258, 266)]
MK2_MODE_4_CMS_IN_RANGE = 0x980000 - (1 << 24)


def frame(number):
    return (*(number * word % 65536 - 32768 for word in WORDS), MK2_MODE_4_CMS_IN_RANGE + (number // 1024 % 16 if number % 1024 < 64 else 0))


def number_of(sample):
    return next(number for number in range(65536) if frame(number) == sample)


recording = Recording("biosemi")
assert recording.rate == 2048, recording.rate
check_one_outage(recording, number_of, frame, after_seconds=3.5, seconds=9)

# Where a stretch begins, the code that is already there may be marked or not.
codes = {position: sample[-1] & 0xFFFF for position, sample in recording.samples.items()}
changes = [(position, f"S{code:3}") for position, code in codes.items() if code and codes.get(position - 1) == 0]
markers = [(position, text) for position, text in recording.stimuli if position - 1 in codes]
assert markers == changes and len(markers) > 8, (markers, changes)
print(f"  {len(markers)} triggers, each at its sample")
