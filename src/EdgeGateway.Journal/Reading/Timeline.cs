using System.Runtime.InteropServices;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Reading;

/// <summary>A stretch of one stream: the last <paramref name="Length"/> samples of a block, or a gap.</summary>
internal sealed record Stretch(int Stream, long Position, long Length, IndexedEntry? Block, Gap? Gap);

/// <summary>
/// Lays blocks and gaps end to end, so that every slot of every stream is accounted for. A hole becomes a gap with the
/// cause of the missing entries. A run moves as a whole where later anchors tell how long the board was off.
/// </summary>
internal sealed class Timeline
{
    private readonly IReadOnlyList<StreamLayout> layouts;
    private readonly List<Absence> absences;
    private readonly List<Piece>[] pieces;
    private readonly long[] ends;

    public Timeline(RecordingHeader header, List<RunContents> runs, ClockHistory clocks, List<Absence> absences)
    {
        (layouts, this.absences) = (header.Streams, absences);
        pieces = [.. layouts.Select(_ => new List<Piece>())];
        ends = new long[layouts.Count];
        RunContents? previous = null, lastTied = null;
        var hasUnmeasuredGap = false;
        foreach (var run in runs.Where(run => run.Ordinal > 0))
        {
            Place(run, previous?.ShiftSeconds ?? 0, Remeasure(run, lastTied, clocks) is { } measured ? measured with { IsShared = hasUnmeasuredGap } : null);
            hasUnmeasuredGap = !run.Ties.Any() && (hasUnmeasuredGap || OpensWithUnknownGap(run));
            (previous, lastTied) = (run, run.Ties.Any() ? run : lastTied);
        }

        Stretches = [.. pieces.SelectMany(Tile).OrderBy(stretch => layouts[stretch.Stream].SecondsAt(stretch.Position))];
        DurationSeconds = layouts.Select((layout, stream) => layout.SecondsAt(ends[stream])).DefaultIfEmpty().Max();
    }

    /// <summary>All streams, by the time at which each stretch begins.</summary>
    public List<Stretch> Stretches { get; }

    public double DurationSeconds { get; }

    private static bool OpensWithUnknownGap(RunContents run) =>
        run.Entries.Find(entry => entry.Envelope is { Kind: EntryKind.Samples or EntryKind.Gap, Origin: not EntryOrigin.Recovered }) is { Envelope.Kind: EntryKind.Gap } opening
        && run.Gaps[opening.Digest].Accuracy == GapAccuracy.Unknown;

    /// <summary>Where a run belongs by the clocks, if it began after a gap whose length was unknown at the time.</summary>
    private static Measurement? Remeasure(RunContents run, RunContents? earlier, ClockHistory clocks) =>
        OpensWithUnknownGap(run) && earlier?.Ties.Last() is { } before && run.Ties.FirstOrDefault() is { } after && clocks.Between(before, after) is var (seconds, uncertainty)
            ? new(earlier.ShiftSeconds + before.TimelineSeconds!.Value + seconds - after.TimelineSeconds!.Value, uncertainty + ClockAnchor.ArrivalToleranceSeconds)
            : null;

    private void Place(RunContents run, double earlierShift, Measurement? measured)
    {
        var placed = run.Entries.FindAll(entry => entry.Envelope.Kind is EntryKind.Samples or EntryKind.Gap && entry.Envelope.Stream < layouts.Count);
        foreach (var entry in placed.Where(entry => entry.Envelope.Origin == EntryOrigin.Recovered))
        {
            Add(run, entry, earlierShift, earlierShift, measured: null);
        }

        // A run never covers an earlier one, even if it was begun on a card that had lost that one's last entries.
        var own = placed.FindAll(entry => entry.Envelope.Origin != EntryOrigin.Recovered);
        var openings = own.OrderBy(entry => entry.Envelope.Position).DistinctBy(entry => entry.Envelope.Stream).ToHashSet();
        var leastShift = openings.Select(entry => entry.Envelope)
            .Select(first => layouts[first.Stream].SecondsAt(ends[first.Stream] - first.Position - (first.Kind == EntryKind.Gap ? first.Count : 0)));

        // A gap of unknown length was written as the least that is certain, so no clock may shorten it.
        run.ShiftSeconds = leastShift.Append(earlierShift).Append(measured?.Shift ?? earlierShift).Max();
        foreach (var entry in own)
        {
            var opensWithGap = entry.Envelope.Kind == EntryKind.Gap && openings.Contains(entry);
            Add(run, entry, opensWithGap ? earlierShift : run.ShiftSeconds, run.ShiftSeconds, opensWithGap ? measured : null);
        }

        foreach (var (stream, end) in (run.LastCheckpoint?.Ends ?? []).Take(layouts.Count).Index())
        {
            ends[stream] = Math.Max(ends[stream], Shifted(stream, end, run.ShiftSeconds));
        }
    }

    private long Shifted(int stream, long position, double seconds) =>
        (long)Math.Clamp(position + Math.Round(seconds * layouts[stream].RateHz), 0, Envelope.MaxPosition);

    private void Add(RunContents run, IndexedEntry entry, double startShift, double endShift, Measurement? measured)
    {
        var (stream, position) = (entry.Envelope.Stream, entry.Envelope.Position);
        var end = Shifted(stream, position + entry.Envelope.Count, endShift);
        pieces[stream].Add(new(run, entry, Math.Min(end, Shifted(stream, position, startShift)), end, measured));
        ends[stream] = Math.Max(ends[stream], end);
    }

    private List<Stretch> Tile(List<Piece> unordered, int stream)
    {
        var stretches = new List<Stretch>();
        var (reached, behind) = (0L, default(IndexedEntry));

        // Where pieces overlap, as a block does its tail records, the longer one is read. An empty gap goes before its block.
        foreach (var piece in unordered.OrderBy(piece => piece.Start).ThenByDescending(piece => piece.Start == piece.End ? long.MaxValue : piece.End))
        {
            if (piece.Start > reached)
            {
                stretches.Add(Hole(stream, reached, piece.Start, behind));
                reached = piece.Start;
            }

            if (piece.End > reached || (piece.End == reached && piece.Entry.Envelope is { Kind: EntryKind.Gap, Count: 0 }))
            {
                var gap = piece.Entry.Envelope.Kind == EntryKind.Gap ? GapOf(piece, reached) : null;
                stretches.Add(new(stream, reached, piece.End - reached, gap is null ? piece.Entry : null, gap));
                (reached, behind) = (piece.End, piece.Entry);
            }
        }

        if (ends[stream] > reached)
        {
            stretches.Add(Hole(stream, reached, ends[stream], behind));
        }

        return stretches;
    }

    private Gap GapOf(Piece piece, long from)
    {
        var gap = piece.Run.GapOf(piece.Entry, from, piece.End);
        if (piece.Measured is not { } measured)
        {
            return gap;
        }

        var bounded = gap.BoundedBy(measured.Uncertainty, layouts[gap.Stream]);
        return measured.IsShared ? bounded with { MinLength = Math.Min(bounded.MinLength ?? 0, piece.Entry.Envelope.Count) } : bounded;
    }

    /// <summary>The entry that filled a hole was written after the one behind it, so the next absence names the cause. With none, it was a tail record.</summary>
    private Stretch Hole(int stream, long from, long to, IndexedEntry? behind)
    {
        var after = behind?.Envelope is { Origin: not EntryOrigin.Recovered } envelope ? (envelope.Ordinal, envelope.Number) : (0, -1);
        var next = ~CollectionsMarshal.AsSpan(absences).BinarySearch(new JustAfter(after));
        return new(stream, from, to - from, null, new(stream, from, to - from, absences.ElementAtOrDefault(next)?.Cause ?? GapCause.Damaged));
    }

    /// <summary>Equal to no absence, so a search ends at the first one beyond the entry.</summary>
    private readonly struct JustAfter((int Ordinal, long Number) entry) : IComparable<Absence>
    {
        public int CompareTo(Absence? other) => entry.CompareTo(other!.End) < 0 ? -1 : 1;
    }

    /// <param name="IsShared">Some of the time may belong to an earlier gap, after which no clock was read.</param>
    private sealed record Measurement(double Shift, double Uncertainty, bool IsShared = false);

    private sealed record Piece(RunContents Run, IndexedEntry Entry, long Start, long End, Measurement? Measured);
}
