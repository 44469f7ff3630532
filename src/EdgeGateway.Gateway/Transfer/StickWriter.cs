using System.Buffers;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;
using EdgeGateway.Link.Transfer;
using EdgeGateway.Linux;

namespace EdgeGateway.Gateway.Transfer;

/// <summary>Copies what has no receipt to a stick, file by file. It only reads the card, so it needs no lock and can lose nothing.</summary>
/// <param name="folder">The gateway's folder on the stick.</param>
internal sealed class StickWriter(IDisk card, string folder)
{
    private const int BytesForReceipts = 1 << 20;
    private const int ReceiptBytesPerFile = 8 << 10;

    private readonly LinuxDisk stick = new(folder);
    private readonly ArrayBufferWriter<byte> buffer = new();

    /// <summary>The files that are on the stick and were read back.</summary>
    public int Files { get; private set; }

    public long Bytes { get; private set; }

    public void Write(List<StoredRun> runs, Action<double> report, CancellationToken cancellation)
    {
        var isReceipted = runs.SelectMany(run => run.Segments.Select(segment => (Run: run, Segment: segment)))
            .ToLookup(file => file.Run.Delivery.Settled.Covers(file.Segment.First, file.Segment.End - 1));
        foreach (var (_, segment) in isReceipted[true])
        {
            Remove(segment);
        }

        // The queries go first, so that a stick that fills up is answered all the same.
        Put(Stick.Queries, Stick.Join(runs.Select(run => LinkJson.Encode(CarriedAnswers.QueryFor(run)))), spare: 0);
        var waiting = isReceipted[false].ToList();
        foreach (var (index, (run, segment)) in waiting.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (Collect(run, segment))
            {
                Put(PathOf(segment), buffer.WrittenSpan, spare: BytesForReceipts + ((long)ReceiptBytesPerFile * (Files + runs.Count)));
                (Files, Bytes) = (Files + 1, Bytes + buffer.WrittenCount);
            }

            report((index + 1.0) / waiting.Count);
        }
    }

    private static string PathOf(Segment segment) => $"{segment.Recording}/{Path.GetFileNameWithoutExtension(segment.Path)}.egr";

    /// <summary>The header always goes along, so that each file can be read alone.</summary>
    private bool Collect(StoredRun run, Segment segment)
    {
        buffer.ResetWrittenCount();
        var hasNews = false;
        foreach (var entry in card.Exists(segment.Path) ? EntryFile.Intact(card, segment, _ => true) : [])
        {
            var isNews = entry.Envelope.Number < segment.End && !run.Delivery.Settled.Contains(entry.Envelope.Number);
            hasNews |= isNews;
            buffer.Write(isNews || entry.Envelope.Kind == EntryKind.Header ? entry.Bytes.Span : []);
        }

        return hasNews;
    }

    private void Remove(Segment segment)
    {
        var recording = Inside($"{segment.Recording}");
        if (recording.Exists)
        {
            File.Delete(Path.Combine(folder, PathOf(segment)));
            if (!recording.EnumerateFileSystemInfos().Any())
            {
                recording.Delete();
            }
        }
    }

    private void Put(string path, ReadOnlySpan<byte> bytes, long spare)
    {
        var parent = Inside(Disks.FolderOf(path));
        if (Holds(path, bytes))
        {
            return;
        }

        if (stick.FreeBytes < bytes.Length + spare)
        {
            throw new IOException("The stick is full.");
        }

        if (!parent.Exists)
        {
            stick.CreateDurableFolder(Disks.FolderOf(path));
        }

        stick.Replace(path, bytes);
        if (!Holds(path, bytes))
        {
            throw new IOException($"{path} reads back differently: the stick is faulty.");
        }
    }

    private DirectoryInfo Inside(string name) => new DirectoryInfo(Path.Combine(folder, name)) is { LinkTarget: null } inside
        ? inside
        : throw new IOException($"{Path.Combine(folder, name)} is a link, which is not followed.");

    private bool Holds(string path, ReadOnlySpan<byte> bytes)
    {
        var file = new FileInfo(Path.Combine(folder, path));
        if (file is not { Exists: true, LinkTarget: null } || file.Length != bytes.Length)
        {
            return false;
        }

        if (bytes.IsEmpty)
        {
            return true;
        }

        FileSystem.DropFromCache(file.FullName);
        return bytes.SequenceEqual(stick.ReadAll(path));
    }
}
