from recordings import RESULTS, Recording

recording, reference = Recording("triggers"), Recording("reference")
assert recording.samples == reference.samples and len(recording.samples) == 6 * recording.rate and not recording.gaps

# The synthetic amplifier makes markers of its own, and line 2 is not listened to.
markers = list(recording.stimuli)
for own in reference.stimuli:
    markers.remove(own)
pulses = [line.split() for line in (RESULTS / "pulses.txt").read_text().splitlines()]
pulses = [(f"S  {int(line) + 1}", float(before), float(after)) for line, before, after in pulses if line != "2"]
assert [text for _, text in markers] == [text for text, _, _ in pulses], (markers, pulses)

# One start of the recording must explain every marker to within a sample.
starts = [(before - position / recording.rate, after - position / recording.rate) for (position, _), (_, before, after) in zip(markers, pulses)]
spread = max(earliest for earliest, _ in starts) - min(latest for _, latest in starts)
assert spread <= 2 / recording.rate, starts
print(f"  {len(recording.samples)} exact samples, {len(markers)} markers within {max(0, spread) * 500:.1f} ms of their edges' spacing")
