using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

/// <summary>Decides whether the card has room for video: under its quota, and with the signal's reserve untouched.</summary>
/// <param name="minFreeBytes">Where retention begins to drop receipted data before its time, which video must never bring about.</param>
internal sealed class VideoRoom(IDisk disk, VideoSettings settings, long minFreeBytes)
{
    private Dictionary<string, long> closedFiles = [];
    private long stored;

    /// <summary>Finds what the card holds, which shrinks as recordings are released or deleted.</summary>
    public void Count()
    {
        var (closed, total) = (new Dictionary<string, long>(), 0L);
        foreach (var segments in Segment.RecordingsOn(disk).Select(id => Segment.Find(disk, id)))
        {
            foreach (var segment in segments.Where(segment => !segment.IsReleased))
            {
                var bytes = closedFiles.TryGetValue(segment.Path, out var known) ? known : AttachedBytesIn(segment);
                total += segment == segments[^1] ? bytes : closed[segment.Path] = bytes;
            }
        }

        closedFiles = closed;
        Interlocked.Exchange(ref stored, total);
    }

    public void Add(int bytes) => Interlocked.Add(ref stored, bytes);

    /// <summary>Why there is no room for so many bytes more; null if there is.</summary>
    public string? Objection(RecordingHeader signal, int bytes) =>
        Interlocked.Read(ref stored) + bytes > settings.QuotaBytes ? $"Video has used up its quota of {settings.QuotaBytes / 1e6:0.#} MB."
        : disk.FreeBytes - bytes < minFreeBytes + (settings.ReserveHours * 3600 * signal.Streams.Sum(stream => stream.RateHz * stream.Rows() * sizeof(int)))
            ? $"The card's remaining room is kept for {settings.ReserveHours} hours of signal."
            : null;

    private long AttachedBytesIn(Segment segment)
    {
        try
        {
            using var file = disk.OpenToRead(segment.Path);
            return EntryFile.Index(file, 0, file.Length).Where(entry => entry.Envelope.Kind == EntryKind.Attachment).Sum(entry => (long)entry.Envelope.Count);
        }
        catch (IOException gone) when (gone is FileNotFoundException or DirectoryNotFoundException)
        {
            return 0;
        }
    }
}
