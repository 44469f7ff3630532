using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Reading;

/// <summary>Entries in files. It takes no lock, so a recording can be read while it is written.</summary>
internal sealed class FileEntrySource : IEntrySource
{
    private readonly IDisk disk;
    private readonly List<string> paths = [];
    private readonly List<IndexedEntry> index = [];
    private readonly List<Entry> tailRecords = [];
    private List<Segment> segments = [];

    private FileEntrySource(IDisk disk) => this.disk = disk;

    public IReadOnlyList<IndexedEntry> Index => index;

    /// <summary>Bytes that belong to no intact envelope, such as a torn last entry.</summary>
    public long StrayBytes { get; private set; }

    public static FileEntrySource OfFile(string path)
    {
        var source = new FileEntrySource(new LinuxDisk(Path.GetDirectoryName(Path.GetFullPath(path))!));
        source.Add(Path.GetFileName(path));
        return source;
    }

    public static FileEntrySource OfRecording(IDisk disk, Guid recording)
    {
        var source = new FileEntrySource(disk);

        // The tail comes first, and whole: a running writer overwrites it once its blocks are in the journal.
        foreach (var path in TailLog.Find(disk, recording))
        {
            UnlessDeleted(() => source.tailRecords.AddRange(EntryFile.Intact(disk, path)));
        }

        source.index.AddRange(source.tailRecords.Select((record, number) => new IndexedEntry(record.Envelope, record.Digest, number, File: -1)));
        source.segments = Segment.Find(disk, recording);
        source.segments.ForEach(segment => UnlessDeleted(() => source.Add(segment.Path)));
        source.index.RemoveAll(entry => entry.Envelope.Recording != recording);
        return source;
    }

    public IEnumerable<Entry?> Load(IEnumerable<IndexedEntry> entries)
    {
        var buffer = Array.Empty<byte>();
        var openFile = -1;
        IDiskFile? file = null;
        try
        {
            foreach (var entry in entries)
            {
                if (entry.File < 0)
                {
                    yield return tailRecords[(int)entry.Offset];
                    continue;
                }

                if (entry.File != openFile)
                {
                    file?.Dispose();
                    (file, openFile) = (disk.OpenToRead(paths[entry.File]), entry.File);
                }

                buffer = buffer.Length >= entry.Envelope.EntryBytes ? buffer : new byte[2 * entry.Envelope.EntryBytes];
                yield return EntryFile.Load(file!, entry, buffer);
            }
        }
        finally
        {
            file?.Dispose();
        }
    }

    public string CauseOfAbsence(RunId run, long number) =>
        segments.FindLast(segment => segment.Run == run && segment.First <= number) is { IsReleased: true } ? GapCause.Released : GapCause.Damaged;

    public void Dispose()
    {
    }

    private static void UnlessDeleted(Action read)
    {
        try
        {
            read();
        }
        catch (FileNotFoundException)
        {
            // The running gateway has just closed or released it.
        }
    }

    private void Add(string path)
    {
        using var file = disk.OpenToRead(path);
        var length = file.Length;
        var found = EntryFile.Index(file, 0, length);
        index.AddRange(found.Select(entry => entry with { File = paths.Count }));
        paths.Add(path);
        StrayBytes += length - found.Sum(entry => (long)entry.Envelope.EntryBytes);
    }
}
