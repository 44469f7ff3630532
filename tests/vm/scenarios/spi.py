from recordings import Recording

recording = Recording("pieeg")
first = recording.samples[0][0] + 10000
for position, sample in recording.samples.items():
    assert sample == tuple((first + position) * (channel + 1) - 10000 for channel in range(8)), f"sample {position} is wrong"

lengths = sorted(gap["length"] for gap in recording.gaps)
assert all((gap["cause"], gap["accuracy"]) == ("missed conversions", "exact") for gap in recording.gaps), recording.gaps
assert lengths[-1] >= 5 * 250 - 1 and lengths[-2] >= 0.3 * 250 - 1, lengths
assert len(recording.samples) + sum(lengths) == 10 * 250 and len(recording.samples) > 4 * 250, lengths
print(f"  {len(recording.samples)} exact samples; exact gaps of {lengths}")
