using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Http;

/// <param name="Key">Names it in a request, whatever else arrives meanwhile.</param>
internal sealed record AttachmentView(string Key, string Name, string MediaType, long Bytes, double OnsetS);

/// <param name="Next">The skip of the following page.</param>
/// <param name="Unreadable">How many of this page are left out, as they are sealed or damaged.</param>
internal sealed record AttachmentPage(int Total, int Next, int Unreadable, IReadOnlyList<AttachmentView> Items);

/// <summary>Lists and serves a recording's attachments. A name lies inside its entry, beside the data, so a list reads one page and never all.</summary>
internal sealed class Attachments
{
    private const int PageLength = 8;
    private const int MaxFileBytes = 16 << 20;
    private const int MaxNameLength = 100;

    private readonly JournalRecording recording;
    private readonly List<IndexedEntry> parts;
    private readonly List<IndexedEntry> firsts;

    public Attachments(JournalRecording recording)
    {
        (this.recording, parts) = (recording, recording.FindAttachmentParts());
        firsts = parts.FindAll(part => part.Envelope.Position == 0);
    }

    /// <param name="videoAt">Begins the page with the last video that starts by this second, in place of <paramref name="skip"/>.</param>
    public AttachmentPage List(int skip, double? videoAt)
    {
        if (skip < 0 || (videoAt is { } seconds && !double.IsFinite(seconds)))
        {
            throw new UsageException("skip is a count from 0, and video_at a number of seconds.");
        }

        var from = Math.Min(firsts.Count, videoAt is { } time ? FindVideo(time) : skip);
        var page = firsts.Skip(from).Take(PageLength).Select(ViewOf).ToList();
        return new(firsts.Count, from + page.Count, page.Count(view => view is null), [.. page.OfType<AttachmentView>()]);
    }

    /// <summary>A recording may come from anywhere, so all but video is a download of unknown type, which no browser runs.</summary>
    public IResult Serve(string key)
    {
        var first = firsts.Find(entry => $"{entry.Digest}" == key) ?? throw new BadHttpRequestException("The recording has no such attachment.", StatusCodes.Status404NotFound);
        var file = recording.ReadAttachmentPart(first)?.File ?? throw new UserException("The attachment is damaged, or sealed so that only the archive's key opens it.");
        if (file.Bytes is < 0 or > MaxFileBytes)
        {
            throw new UserException($"Attachments of more than {MaxFileBytes >> 20} MiB are not served alone. The recording's .egr holds them.");
        }

        var (bytes, filled) = (new byte[file.Bytes], 0);
        foreach (var entry in parts.SkipWhile(part => part != first).TakeWhile(_ => filled < bytes.Length).Where(part => part.Envelope.Position == filled))
        {
            if (recording.ReadAttachmentPart(entry) is { } part && part.File.Name == file.Name && part.Data.Span.TryCopyTo(bytes.AsSpan(filled)))
            {
                filled += part.Data.Length;
            }
        }

        return filled == bytes.Length
            ? Results.Bytes(bytes, IsVideo(file.MediaType) ? file.MediaType : "application/octet-stream", SafeName(file.Name), enableRangeProcessing: true, entityTag: new($"\"{key}\""))
            : throw new UserException($"Only the first {filled} of the attachment's {bytes.Length} bytes are here.");
    }

    private static bool IsVideo(string? mediaType) => mediaType is "video/mp4" or "video/webm";

    private static string SafeName(string name) =>
        string.Concat(name.TakeLast(MaxNameLength).Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_')).TrimStart('.', '-') is { Length: > 0 } safe ? safe : "attachment";

    private AttachmentView? ViewOf(IndexedEntry entry) =>
        recording.ReadAttachmentPart(entry)?.File is { } file ? new($"{entry.Digest}", file.Name, file.MediaType, file.Bytes, file.OnsetSeconds) : null;

    /// <summary>Video is stored in the order of its time, so this bisects, and steps over what lies between its segments.</summary>
    private int FindVideo(double seconds)
    {
        var (low, high, found) = (0, firsts.Count, 0);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            var (index, video) = Enumerable.Range(middle, Math.Min(PageLength, high - middle)).Select(at => (at, ViewOf(firsts[at]))).FirstOrDefault(near => IsVideo(near.Item2?.MediaType));
            if (video?.OnsetS <= seconds)
            {
                (found, low) = (index, index + 1);
            }
            else if (video is null && middle + PageLength < high)
            {
                // The gateway can open the latest sealed run alone.
                low = middle + PageLength;
            }
            else
            {
                high = middle;
            }
        }

        return found;
    }
}
