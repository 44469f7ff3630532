using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;

namespace EdgeGateway.Journal.Writing;

/// <summary>Appends a run's entries to its files, and publishes them once they are synced.</summary>
internal sealed class SegmentLog(JournalStore store, StoredRun run, EntryChain chain, int segmentBytes) : IDisposable
{
    private const int PageBytes = 4096;

    private readonly byte[] header = Entry.Read(chain.Pending.WrittenMemory)!.Bytes.ToArray();
    private Segment segment = new(run.Recording, run.Ordinal, run.Id, 0);
    private IDiskFile? file;
    private bool isFarCopyDue = true;

    public bool IsFull => segment.Bytes >= segmentBytes;

    public long BytesWritten { get; private set; }

    /// <summary>One write and one sync. After a failure the same bytes go to the same place on the next call.</summary>
    public void Commit()
    {
        if (chain.Pending.WrittenCount == 0)
        {
            return;
        }

        var (folder, offset) = (Segment.FolderOf(run.Recording), segment.Bytes);
        if (offset == 0 && segment.First == 0)
        {
            store.Disk.CreateDurableFolder(folder);
        }

        file ??= store.Disk.OpenToWrite(segment.Path);
        var bytes = WithHeaderCopies(chain.Pending.WrittenMemory, out var hasFarCopy);
        file.Write(offset, bytes);
        file.Sync();
        if (segment.Bytes == 0)
        {
            store.Disk.SyncFolder(folder);
        }

        BytesWritten += bytes.Length;
        isFarCopyDue &= !hasFarCopy;
        segment = segment with { End = chain.Count, Bytes = offset + bytes.Length };
        chain.Pending.ResetWrittenCount();
        store.Publish(run, segment);
    }

    public void StartNextSegment()
    {
        Dispose();
        isFarCopyDue = false;
        segment = new(run.Recording, run.Ordinal, run.Id, segment.End);
    }

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    /// <summary>
    /// Damage to a sole header would cost the whole run. So each file begins with one, and the first file, which then has
    /// two side by side, gets a third before its first entry in a later page, where the same bad page cannot reach.
    /// </summary>
    private ReadOnlySpan<byte> WithHeaderCopies(ReadOnlyMemory<byte> pending, out bool hasFarCopy)
    {
        ReadOnlySpan<byte> bytes = segment.Bytes == 0 ? (byte[])[.. header, .. pending.Span] : pending.Span;
        var (nextPage, at) = (header.Length + (-header.Length & (PageBytes - 1)), 0);
        while (isFarCopyDue && segment.Bytes + at < nextPage && Envelope.TryRead(bytes[at..], out var envelope))
        {
            at += envelope.EntryBytes;
        }

        hasFarCopy = isFarCopyDue && at < bytes.Length;
        return hasFarCopy ? (byte[])[.. bytes[..at], .. header, .. bytes[at..]] : bytes;
    }
}
