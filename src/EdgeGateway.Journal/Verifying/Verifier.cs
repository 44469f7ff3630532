using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Verifying;

/// <summary>Reads every entry of a recording, decodes every block that it can open, and accounts for every second.</summary>
internal sealed class Verifier
{
    /// <summary>Given by the keeper of the keys, for whom content that does not open is a fault.</summary>
    public KeyFinder? FindKey { get; init; }

    /// <summary>Whether a signed entry is its gateway's work. Null where the gateway's key is not known.</summary>
    public Predicate<Entry>? IsAuthentic { get; init; }

    public Verdict Verify(Guid? id, IEntrySource source, CancellationToken cancellation)
    {
        var faults = new List<string>();
        var verdict = new Verdict(id ?? (source.Index is [var first, ..] ? first.Envelope.Recording : null), faults) { Entries = source.Index.DistinctBy(entry => entry.Digest).Count() };
        try
        {
            verdict = verdict with { Signed = CheckEntries(source, faults, cancellation) };
            using var recording = new JournalRecording(source, FindKey);
            faults.AddRange(recording.Audit.Conflicts);
            faults.AddRange(Unexplained(recording).GroupBy(absence => absence.Cause)
                .Select(same => $"{same.Sum(absence => absence.Numbers.Last - absence.Numbers.First + 1)} entries are missing ({same.Key}), the first being {same.First().Numbers.First} of run {same.First().Run}."));
            verdict = verdict with { Ended = recording.IsEnded, Streams = Account(recording, cancellation) };
            faults.AddRange(verdict.Streams.Where(stream => stream.MissingS > 0).Select(stream => $"Stream {stream.Stream} lacks {stream.MissingS:0.######} s."));
            if (FindKey is not null && recording.HasUnopenedContent)
            {
                faults.Add("Sealed content does not open with any of the archive's keys. Restore the keys from their backup.");
            }
        }
        catch (InvalidDataException failure)
        {
            faults.Add(failure.Message);
        }

        return verdict;
    }

    private static IEnumerable<Absence> Unexplained(JournalRecording recording) =>
        recording.Audit.Absences.Where(absence => !absence.IsDeclared && absence.Cause != GapCause.Released);

    private static List<StreamAccount> Account(JournalRecording recording, CancellationToken cancellation)
    {
        var layouts = recording.Header.Streams;
        var tallies = layouts.Select(_ => new Tally()).ToList();
        var laidOut = recording.Gaps.ToHashSet();
        var isDamageDeclared = !Unexplained(recording).Any() && recording.Audit.Absences.Exists(absence => absence.Cause == GapCause.Damaged);
        foreach (var item in recording.Read(cancellation))
        {
            if (item is SampleBlock block)
            {
                tallies[block.Stream].Samples += block.Count;
            }
            else if (item is Gap gap)
            {
                // A gap that the timeline did not know of stands for a block that would not decode.
                var isMissing = gap.Cause == GapCause.NotReceived || (gap.Cause == GapCause.Damaged && !(isDamageDeclared && laidOut.Contains(gap)));
                tallies[gap.Stream].Add(gap, isMissing);
            }
        }

        return [.. tallies.Select((tally, stream) => tally.InSeconds(stream, layouts[stream]))];
    }

    private int? CheckEntries(IEntrySource source, List<string> faults, CancellationToken cancellation)
    {
        var (damaged, forged, signed) = (new List<IndexedEntry>(), new List<IndexedEntry>(), new HashSet<Digest>());
        foreach (var (indexed, entry) in source.Index.Zip(source.Load(source.Index)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (entry is null)
            {
                damaged.Add(indexed);
            }
            else if (IsAuthentic is not null && entry.Envelope.Authenticator != Authenticator.None)
            {
                if (IsAuthentic(entry))
                {
                    signed.Add(entry.Digest);
                }
                else
                {
                    forged.Add(indexed);
                }
            }
        }

        foreach (var (entries, trouble) in new[] { (damaged, "are damaged"), (forged, "bear a signature that is not their gateway's") })
        {
            if (entries is [{ Envelope: var first }, ..])
            {
                faults.Add($"{entries.Count} entries {trouble}, the first being {first.Number} of run {first.Run}.");
            }
        }

        return IsAuthentic is null ? null : signed.Count;
    }

    private sealed class Tally
    {
        private readonly SortedDictionary<string, long> gaps = new(StringComparer.Ordinal);
        private long missing;

        public long Samples { get; set; }

        public void Add(Gap gap, bool isMissing)
        {
            if (isMissing)
            {
                missing += gap.Length;
            }
            else
            {
                gaps[gap.Cause] = gaps.GetValueOrDefault(gap.Cause) + gap.Length;
            }
        }

        public StreamAccount InSeconds(int stream, StreamLayout layout) => new(
            stream,
            layout.SecondsAt(Samples + missing + gaps.Values.Sum()),
            layout.SecondsAt(Samples),
            gaps.Where(gap => gap.Key is not (GapCause.Released or GapCause.Sealed)).ToDictionary(gap => gap.Key, gap => layout.SecondsAt(gap.Value)),
            layout.SecondsAt(gaps.GetValueOrDefault(GapCause.Released)),
            layout.SecondsAt(gaps.GetValueOrDefault(GapCause.Sealed)),
            layout.SecondsAt(missing));
    }
}
