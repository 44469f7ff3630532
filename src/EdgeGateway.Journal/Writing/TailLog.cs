using System.Buffers;
using EdgeGateway.Journal.Storage;

namespace EdgeGateway.Journal.Writing;

/// <summary>
/// Keeps the samples of the open blocks safe between syncs of the journal. Two files take turns and are overwritten in
/// place, in whole pages: a sync then touches no metadata, and a torn write cannot reach a record that was synced before.
/// </summary>
internal sealed class TailLog(IDisk disk, StoredRun run, RecordingEncoder encoder) : IDisposable
{
    private const string Ending = ".tail";
    private const int PageBytes = 4096;

    private readonly ArrayBufferWriter<byte> records = new();
    private readonly long[] saved = new long[encoder.OpenBlocks.Count];
    private Side current = new(PathOf(run, 'a'), encoder.OpenBlocks.Count);
    private Side other = new(PathOf(run, 'b'), encoder.OpenBlocks.Count);

    public long BytesWritten { get; private set; }

    public static List<string> Find(IDisk disk, Guid recording) =>
    [
        .. disk.List(Segment.FolderOf(recording))
            .Where(name => name.EndsWith(Ending, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(name => $"{Segment.FolderOf(recording)}/{name}"),
    ];

    /// <summary>Saves what the open blocks have gained. All closed blocks must be synced, as their records may be overwritten.</summary>
    public void Commit()
    {
        var blocks = encoder.OpenBlocks;
        records.ResetWrittenCount();
        for (var stream = 0; stream < blocks.Count; stream++)
        {
            var from = Math.Max(saved[stream], blocks[stream].Position);
            if (from < blocks[stream].End)
            {
                encoder.WriteTailRecord(stream, from, records);
            }
        }

        if (records.WrittenCount == 0)
        {
            return;
        }

        if (other.IsSuperseded(blocks))
        {
            (current, other) = (other, current);
            current.Offset = 0;
        }

        var padding = -records.WrittenCount & (PageBytes - 1);
        records.GetSpan(padding)[..padding].Clear();
        records.Advance(padding);
        current.Append(disk, records.WrittenSpan);
        BytesWritten += records.WrittenCount;
        for (var stream = 0; stream < blocks.Count; stream++)
        {
            saved[stream] = current.Ends[stream] = blocks[stream].End;
        }
    }

    /// <summary>For when every block is closed and synced.</summary>
    public void Delete()
    {
        Dispose();
        disk.Delete(current.Path);
        disk.Delete(other.Path);
    }

    public void Dispose()
    {
        current.Dispose();
        other.Dispose();
    }

    private static string PathOf(StoredRun run, char side) => $"{Segment.FolderOf(run.Recording)}/{run.Ordinal:D6}-{run.Id}-{side}{Ending}";

    private sealed class Side(string path, int streams) : IDisposable
    {
        private IDiskFile? file;
        private bool isNamed;

        public string Path => path;

        public long Offset { get; set; }

        /// <summary>How far this file's records reach in each stream.</summary>
        public long[] Ends { get; } = new long[streams];

        public bool IsSuperseded(IReadOnlyList<OpenBlock> blocks)
        {
            for (var stream = 0; stream < Ends.Length; stream++)
            {
                if (Ends[stream] > blocks[stream].Position)
                {
                    return false;
                }
            }

            return true;
        }

        public void Append(IDisk disk, ReadOnlySpan<byte> bytes)
        {
            file ??= disk.OpenToWrite(path);
            file.Write(Offset, bytes);
            file.Sync();
            if (!isNamed)
            {
                disk.SyncFolder(Disks.FolderOf(path));
                isNamed = true;
            }

            Offset += bytes.Length;
        }

        public void Dispose()
        {
            file?.Dispose();
            file = null;
        }
    }
}
