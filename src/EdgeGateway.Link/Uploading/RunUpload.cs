using System.Buffers;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Link.Uploading;

/// <summary>What goes first when the link is thin.</summary>
internal enum Lane
{
    /// <summary>All but samples and attachments: small, and what staff need first.</summary>
    Events,

    /// <summary>The latest samples of a running recording.</summary>
    Fresh,
    Backlog,
    Attachments,
}

/// <summary>Picks one run's entries for sending, and holds the archive's receipts against the card.</summary>
internal sealed class RunUpload(StoredRun run, IDisk disk, SegmentIndexes indexes, LossReporter losses)
{
    private const int FreshEntries = 16;

    private readonly long[] cursors = new long[Enum.GetValues<Lane>().Length];
    private RangeSet sent = [];
    private RangeSet claimed = [];

    public StoredRun Run => run;

    public bool IsAsked { get; set; }

    /// <summary>The archive has said in this session what it has, so the rest can be sent.</summary>
    public bool IsAnswered { get; private set; }

    public void Forget() => IsAsked = IsAnswered = false;

    /// <summary>Goes on from the receipts on the card, which hold as long as the archive's epoch does.</summary>
    public void TrustStoredReceipts()
    {
        sent = new(run.Delivery.Settled);
        IsAsked = IsAnswered = true;
    }

    /// <summary>Takes the archive's full account of the run in place of every earlier receipt.</summary>
    public void TakeAnswer(Receipt answer, string epoch)
    {
        // Finding the events means reading every envelope of a backlog, so that lane goes back only as far as it must.
        var isSameEpoch = run.Delivery.Epoch == epoch;
        run.Delivery.Reset(epoch);
        TakeReceipt(answer);
        var unsettled = sent.SelectMany(range => run.Delivery.Settled.MissingBetween(range.First, range.Last)).Select(range => range.First);
        var events = isSameEpoch ? unsettled.Append(cursors[(int)Lane.Events]).Min() : 0;
        Array.Clear(cursors);
        cursors[(int)Lane.Events] = events;

        claimed = new(answer.Ranges.Select(range => new NumberRange(range.First, range.Last)));
        if (answer.Ranges.Count >= Receipt.MaxRanges)
        {
            // The list was cut short, so nothing beyond it may be declared lost.
            claimed.Add(answer.Ranges[^1].Last, uint.MaxValue);
        }

        // What a failing card could read, but not sync, may have been sent in part and be gone since.
        if (!run.IsOpen && answer.Ranges is [.., var last])
        {
            foreach (var vanished in new RangeSet(claimed.Concat(run.Delivery.Lost)).MissingBetween(run.Count, last.Last))
            {
                losses.AddVanished(run, vanished);
            }
        }

        TrustStoredReceipts();
    }

    /// <summary>A range counts only if it ends in our own entry: a clone's entries under the same numbers do not.</summary>
    /// <returns>The number of entries that counted.</returns>
    public long TakeReceipt(Receipt receipt)
    {
        var counted = 0L;
        foreach (var range in receipt.Ranges.Where(range => range.First >= 0 && DigestOf(range.Last) == range.Digest))
        {
            run.Delivery.AddReceipt(new(range.First, range.Last));
            counted += range.Last - range.First + 1;
        }

        return counted;
    }

    /// <summary>Appends the lane's next entries to a message, up to about <paramref name="targetBytes"/>, and says how many.</summary>
    public int Fill(Lane lane, ArrayBufferWriter<byte> message, int targetBytes)
    {
        var count = run.Count;
        ref var cursor = ref cursors[(int)lane];
        if (lane == Lane.Fresh)
        {
            cursor = run.IsOpen ? Math.Max(cursor, LatestBlock(count)) : count;
        }

        var taken = 0;
        var segment = default(Segment);
        for (cursor = sent.NextMissing(cursor); cursor < count && taken < Upload.MaxEntries; cursor = sent.NextMissing(cursor + 1))
        {
            segment = cursor < segment?.End ? segment : run.SegmentOf(cursor);
            var indexed = segment is null ? null : indexes.Find(segment, cursor);
            if (indexed is not null && !Belongs(indexed.Envelope.Kind, lane))
            {
                continue;
            }

            if (taken > 0 && message.WrittenCount + indexed?.Envelope.EntryBytes > targetBytes)
            {
                break;
            }

            if (indexed is not null && TryAppend(segment!, indexed, message))
            {
                // What a restored archive asks for again is in none of its backups, so it is kept as long as new data.
                run.Delivery.ForgetAge(segment!);
                taken++;
            }
            else if (cursor == 0 && AnyHeader() is { } header)
            {
                message.Write(header.Bytes.Span);
                taken++;
            }
            else if (claimed.Contains(cursor))
            {
                run.Delivery.AddReceipt(new(cursor, cursor));
            }
            else
            {
                losses.Add(run, segment, cursor);
            }

            sent.Add(cursor);
        }

        return taken;
    }

    private static bool Belongs(EntryKind kind, Lane lane) => lane switch
    {
        Lane.Events => !kind.IsBulk(),
        Lane.Attachments => true,
        _ => kind != EntryKind.Attachment,
    };

    private Digest? DigestOf(long number) =>
        (run.SegmentOf(number) is { } segment ? indexes.Find(segment, number)?.Digest : null) ?? (number == 0 ? AnyHeader()?.Digest : null);

    private long LatestBlock(long count)
    {
        for (var number = count - 1; number >= Math.Max(cursors[(int)Lane.Fresh], count - FreshEntries); number--)
        {
            if (run.SegmentOf(number) is { } segment && indexes.Find(segment, number)?.Envelope is { Kind: EntryKind.Samples, Stream: 0 })
            {
                return number;
            }
        }

        return Math.Max(0, count - FreshEntries);
    }

    /// <summary>Without its header the archive can read nothing of a run, and every file has a copy.</summary>
    private Entry? AnyHeader() =>
        run.Segments.Where(segment => disk.Exists(segment.Path)).SelectMany(segment => EntryFile.Intact(disk, segment, kind => kind == EntryKind.Header)).FirstOrDefault();

    private bool TryAppend(Segment segment, IndexedEntry indexed, ArrayBufferWriter<byte> message)
    {
        if (!disk.Exists(segment.Path))
        {
            return false;
        }

        using var file = disk.OpenToRead(segment.Path);
        var entry = EntryFile.Load(file, indexed, message.GetMemory(indexed.Envelope.EntryBytes));
        message.Advance(entry?.Bytes.Length ?? 0);
        return entry is not null;
    }
}
