"""What the scenarios' checks share. Their one argument is the folder that the guest left."""

import sys
from pathlib import Path

import read_egr

RESULTS = Path(sys.argv[1])


class WithSamples(read_egr.Recording):
    def content(self, piece, length):
        entry, layout = piece.entry, self.streams[piece.entry.stream]
        if entry.kind == read_egr.GAP:
            return super().content(piece, length)
        words = read_egr.spec_decoder.decode(self.open(entry), "Integer", len(layout["channels"]), entry.count)
        return {"samples": [tuple(map(read_egr.spec_decoder.wrap, words[i :: entry.count])) for i in range(entry.count - length, entry.count)]}


class Recording:
    """The first stream of NAME.egr: its samples by position, its gaps, and its stimulus markers as (position, text)."""

    def __init__(self, name, channels=None):
        journal = WithSamples(list(read_egr.intact_entries((RESULTS / f"{name}.egr").read_bytes())), None)
        stretches = list(journal.stretches(0))
        self.rate = journal.streams[0]["rate_hz"]
        self.gaps = [stretch for stretch in stretches if "samples" not in stretch]
        self.samples = {stretch["position"] + i: sample[:channels] for stretch in stretches for i, sample in enumerate(stretch.get("samples", []))}
        markers = [marker for _, _, payload in journal.opened(read_egr.MARKERS) for marker in read_egr.parse(payload)]
        self.stimuli = sorted((round(marker["onset_seconds"] * self.rate), marker["description"]) for marker in markers if marker["type"] == "Stimulus")


def check_one_outage(recording, number_of, sample_at, after_seconds, seconds):
    """Every sample is the device's, but for one bounded gap whose bounds hold its true length."""
    gaps, samples = recording.gaps, recording.samples
    assert gaps and all((gap["cause"], gap["accuracy"]) == ("device absent", "bounded") for gap in gaps), gaps
    start, end, last = gaps[0]["position"], gaps[-1]["position"] + gaps[-1]["length"], round(seconds * recording.rate)
    assert after_seconds * recording.rate < start and end < last - recording.rate, gaps
    assert list(samples) == [*range(start), *range(end, last)], gaps

    before, after = number_of(samples[0]), number_of(samples[end]) - end
    for position, sample in samples.items():
        assert sample == sample_at(position + (before if position < start else after)), f"sample {position} is wrong"

    lost, least, most = end - start + after - before, sum(gap["min_length"] for gap in gaps), sum(gap["max_length"] for gap in gaps)
    assert 0 < least <= lost <= most <= least + 2 * recording.rate, (lost, gaps)
    print(f"  {len(samples)} exact samples; {lost} lost, listed as {end - start} ({least} to {most})")
