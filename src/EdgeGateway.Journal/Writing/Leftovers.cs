using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Writing;

/// <summary>Where a recording stands after its last writer stopped, however that happened.</summary>
internal sealed class Leftovers
{
    private readonly List<ClockAnchor> anchors = [];
    private readonly Dictionary<int, RangeSet> covered = [];
    private RunHeader? header;
    private ClockAnchor? lastTie;
    private string? diskCause;
    private bool hasCheckpoint;
    private Entry? lastEntry;

    private Leftovers(StoredRun lastRun) => LastRun = lastRun;

    public StoredRun LastRun { get; }

    public RunHeader Header => header!;

    public Digest LastDigest { get; private set; }

    public bool IsEnded { get; private set; }

    public List<string> TailFiles { get; private set; } = [];

    /// <summary>Records of the tail logs that no block of the journal holds.</summary>
    public List<Entry> TailRecords { get; } = [];

    public long[] Ends => [.. Header.Recording.Streams.Select((_, stream) => Covered(stream).Select(range => range.Last + 1).LastOrDefault())];

    /// <summary>Null if nothing of the recording was ever synced, or every copy of its header is destroyed.</summary>
    /// <exception cref="IOException">What the last writer left cannot be made durable yet.</exception>
    public static Leftovers? Find(JournalStore store, Guid recording)
    {
        InterruptedRuns.Settle(store, recording);
        var runs = store.RunsOf(recording).Where(run => run.Ordinal > 0).OrderBy(run => run.Ordinal).ToList();
        if (runs.Count == 0)
        {
            return null;
        }

        var leftovers = new Leftovers(runs[^1]) { TailFiles = TailLog.Find(store.Disk, recording), diskCause = store.StopCauses.GetValueOrDefault(runs[^1].Id) };
        foreach (var segment in runs.SelectMany(run => run.Segments).Reverse())
        {
            leftovers.Read(EntryFile.Intact(store.Disk, segment.Path).Where(entry => entry.Envelope.Run == segment.Run));
            if (leftovers is { header: not null, hasCheckpoint: true, lastTie: not null })
            {
                break;
            }
        }

        if (leftovers.header is null)
        {
            return null;
        }

        leftovers.ReadTails(store, recording);
        return leftovers;
    }

    /// <summary>How far the timeline has moved on by <paramref name="now"/>, and what stopped the last run.</summary>
    public Interruption InterruptionUntil(ClockAnchor now)
    {
        var ends = Ends;
        var reached = Header.Recording.Streams.Select((layout, stream) => layout.SecondsAt(ends[stream])).DefaultIfEmpty().Max();
        var isRebooted = anchors.Count > 0 && anchors[0].Boot != now.Boot;

        // A run's first write has an anchor, and only a power cut leaves a part of a write.
        var cause = StopReason() ?? diskCause ?? (isRebooted || anchors.Count == 0 ? GapCause.PowerCut : GapCause.Crash);
        return lastTie is { TimelineSeconds: { } tie } && new ClockHistory([.. anchors, now]).Between(lastTie, now) is var (seconds, uncertainty)
            ? new(Math.Max(reached, tie + seconds), uncertainty + ClockAnchor.ArrivalToleranceSeconds, cause)
            : new(reached + (isRebooted ? now.BootSeconds : 0), UncertaintySeconds: null, cause);
    }

    private string? StopReason() => lastEntry?.Envelope.Kind == EntryKind.Checkpoint ? Payloads.Parse(lastEntry.Payload.Span, Payloads.Default.Checkpoint).Reason : null;

    private RangeSet Covered(int stream) => covered.TryGetValue(stream, out var set) ? set : covered[stream] = [];

    /// <summary>Takes in one file. Files come latest first, and <see cref="anchors"/> keeps that order.</summary>
    private void Read(IEnumerable<Entry> entries)
    {
        var fileAnchors = new List<ClockAnchor>();
        foreach (var entry in entries)
        {
            var envelope = entry.Envelope;
            if (envelope.Run == LastRun.Id && envelope.Number == LastRun.Count - 1)
            {
                (lastEntry, LastDigest) = (entry, entry.Digest);
            }

            switch (envelope.Kind)
            {
                case EntryKind.Header:
                    header ??= Payloads.Parse(entry.Payload.Span, Payloads.Default.RunHeader);
                    break;
                case EntryKind.Samples or EntryKind.Gap:
                    Covered(envelope.Stream).Add(envelope.Position, envelope.Position + envelope.Count - 1);
                    break;
                case EntryKind.Anchor:
                    fileAnchors.Insert(0, Payloads.Parse(entry.Payload.Span, Payloads.Default.ClockAnchor));
                    break;
                case EntryKind.Checkpoint or EntryKind.End:
                    IsEnded |= envelope.Kind == EntryKind.End;
                    ReadCheckpoint(Payloads.Parse(entry.Payload.Span, Payloads.Default.Checkpoint));
                    break;
            }
        }

        anchors.AddRange(fileAnchors);
        lastTie ??= fileAnchors.Find(anchor => anchor.TimelineSeconds is not null);
    }

    /// <summary>A checkpoint is written only when all before it is synced, so no tail record below it is needed.</summary>
    private void ReadCheckpoint(Checkpoint checkpoint)
    {
        hasCheckpoint = true;
        for (var stream = 0; stream < checkpoint.Ends.Count; stream++)
        {
            Covered(stream).Add(0, checkpoint.Ends[stream] - 1);
        }
    }

    private void ReadTails(JournalStore store, Guid recording)
    {
        var signer = store.Author.SigningKey;
        var records = TailFiles.SelectMany(path => EntryFile.Intact(store.Disk, path))
            .Where(record => record.Envelope.Recording == recording && (signer is null || record.Envelope.Authenticator == Authenticator.None || record.IsSignedBy(signer)));
        foreach (var record in records.OrderBy(record => record.Envelope.Position).ThenByDescending(record => record.Envelope.Count))
        {
            var (set, first, last) = (Covered(record.Envelope.Stream), record.Envelope.Position, record.Envelope.Position + record.Envelope.Count - 1);
            if (!set.Covers(first, last))
            {
                TailRecords.Add(record);
                set.Add(first, last);
            }
        }
    }
}

/// <param name="UntilSeconds">Where on the timeline the recording goes on.</param>
/// <param name="UncertaintySeconds">Null where no clock can tell; the estimate is then the least that is certain.</param>
internal sealed record Interruption(double UntilSeconds, double? UncertaintySeconds, string Cause)
{
    public Gap GapIn(int stream, StreamLayout layout, long from, long to)
    {
        var gap = new Gap(stream, from, to - from, Cause) { Accuracy = GapAccuracy.Unknown };
        return UncertaintySeconds is { } seconds ? gap.BoundedBy(seconds, layout) : gap;
    }
}
