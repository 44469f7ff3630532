using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;

namespace EdgeGateway.Journal.Writing;

/// <summary>Appends a run's entries to its files, and publishes them once they are synced.</summary>
internal sealed class SegmentLog(JournalStore store, StoredRun run, EntryChain chain, int segmentBytes) : IDisposable
{
    private readonly byte[] header = Entry.Read(chain.Pending.WrittenMemory)!.Bytes.ToArray();
    private Segment segment = new(run.Recording, run.Ordinal, run.Id, 0);
    private IDiskFile? file;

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
        if (offset == 0)
        {
            // The first file thus has the header twice: damage to a sole copy would cost the whole recording.
            file.Write(0, header);
            offset = header.Length;
        }

        file.Write(offset, chain.Pending.WrittenSpan);
        file.Sync();
        if (segment.Bytes == 0)
        {
            store.Disk.SyncFolder(folder);
        }

        var bytes = offset + chain.Pending.WrittenCount;
        BytesWritten += bytes - segment.Bytes;
        segment = segment with { End = chain.Count, Bytes = bytes };
        chain.Pending.ResetWrittenCount();
        store.Publish(run, segment);
    }

    public void StartNextSegment()
    {
        Dispose();
        segment = new(run.Recording, run.Ordinal, run.Id, segment.End);
    }

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }
}
