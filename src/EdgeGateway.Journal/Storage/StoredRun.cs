using System.Collections.Immutable;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Storage;

/// <summary>
/// A run as it lies on the card. The writer extends it while the uplink reads it, so <see cref="Segments"/> is a snapshot.
/// Memory goes by files and not by entries: a week's run is a thousand small records.
/// </summary>
internal sealed class StoredRun(Guid recording, int ordinal, RunId id)
{
    private ImmutableList<Segment> segments = [];

    public Guid Recording => recording;

    public int Ordinal => ordinal;

    public RunId Id => id;

    public ImmutableList<Segment> Segments => Volatile.Read(ref segments);

    /// <summary>Entries 0 to Count - 1 were synced.</summary>
    public long Count => Segments is [.., var last] ? last.End : 0;

    /// <summary>A writer of this process still appends to it.</summary>
    public bool IsOpen { get; set; }

    /// <summary>This process has seen all that its files hold synced.</summary>
    public bool IsSettled { get; set; }

    /// <summary>Belongs to the uplink's thread.</summary>
    public Delivery Delivery { get; set; } = new();

    public bool IsDelivered => Delivery.Settled.Covers(0, Count - 1);

    /// <summary>The file that holds an entry, if that file still exists.</summary>
    public Segment? SegmentOf(long number) => Segments.FindLast(segment => segment.First <= number) is { } found && number < found.End ? found : null;

    /// <summary>Adds a segment, or replaces the one with the same first entry.</summary>
    public void Put(Segment segment) => ImmutableInterlocked.Update(ref segments, list =>
        list.FindLastIndex(other => other.First == segment.First) is >= 0 and var index ? list.SetItem(index, segment) : list.Add(segment));
}

/// <summary>What the archive has said of a run.</summary>
internal sealed class Delivery
{
    /// <summary>The archive's epoch in which <see cref="Receipted"/> holds.</summary>
    public string? Epoch { get; set; }

    public RangeSet Receipted { get; private set; } = [];

    /// <summary>Entries that were declared lost in a note.</summary>
    public RangeSet Lost { get; private set; } = [];

    /// <summary>Entries that need no sending: receipted or lost.</summary>
    public RangeSet Settled { get; private set; } = [];

    /// <summary>By the first entry of a file, the archive's time when the file was found to be receipted in full.</summary>
    public Dictionary<long, DateTime> ReceiptedAt { get; init; } = [];

    public bool IsChanged { get; set; }

    /// <summary>Starts a receipted file's time of keeping, unless it has begun or the archive's time is unknown.</summary>
    public DateTime? ReceiptedSince(Segment segment, DateTime? now)
    {
        IsChanged |= now is { } known && ReceiptedAt.TryAdd(segment.First, known);
        return ReceiptedAt.TryGetValue(segment.First, out var since) ? since : null;
    }

    public void ForgetAge(Segment segment) => IsChanged |= ReceiptedAt.Remove(segment.First);

    public void AddReceipt(NumberRange range) => Add(Receipted, range);

    public void AddLoss(NumberRange range) => Add(Lost, range);

    public void SetLosses(IEnumerable<NumberRange> declared)
    {
        Lost = new(declared);
        Settled = new(Receipted.Concat(Lost));
    }

    /// <summary>Forgets every receipt, since the archive is about to say what it has now.</summary>
    public void Reset(string epoch)
    {
        (Epoch, Receipted, Settled) = (epoch, [], new(Lost));
        IsChanged = true;
    }

    private void Add(RangeSet set, NumberRange range)
    {
        set.Add(range.First, range.Last);
        Settled.Add(range.First, range.Last);
        IsChanged = true;
    }
}
