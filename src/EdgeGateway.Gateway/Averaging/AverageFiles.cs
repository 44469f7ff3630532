using System.Globalization;
using System.Text.Json;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Averaging;

/// <summary>Averages as attachments of a recording, and so signed, sealed and uploaded like its samples.</summary>
internal static class AverageFiles
{
    private const string Prefix = "averages-";
    private const int MostListed = 20;

    /// <summary>Of a recording's last attachments. A name is read only with its data, and days of video may lie before them.</summary>
    private const int MostSearched = 100;

    /// <summary>Call on the recorder's thread.</summary>
    public static void Append(JournalWriter writer, Averages averages, bool isLast)
    {
        var bytes = JsonSerializer.SerializeToUtf8Bytes(averages, AveragingJson.Default.Averages);
        var name = string.Create(CultureInfo.InvariantCulture, $"{Prefix}{writer.TimelineSeconds:000000}{(isLast ? "-end" : "")}.json");
        var file = new Attachment(name, "application/json", bytes.Length, writer.TimelineSeconds - writer.OriginSeconds);
        for (var offset = 0; offset < bytes.Length; offset += AttachmentPart.MaxBytes)
        {
            writer.Append(new AttachmentPart(file, offset, bytes.AsMemory(offset, Math.Min(AttachmentPart.MaxBytes, bytes.Length - offset))), arrivedAt: 0);
        }
    }

    /// <summary>The newest recordings whose averages this gateway can still read.</summary>
    public static List<StoredAverage> List(Station station) =>
    [
        .. Segment.RecordingsOn(station.Store.Disk).Select(id => Describe(station, id)).OfType<StoredAverage>().OrderByDescending(stored => stored.Start).Take(MostListed),
    ];

    public static Averages Read(Station station, Guid id)
    {
        using var recording = station.Store.RunsOf(id).Any() ? Open(station, id) : throw new UserException($"There is no recording {id}.");
        return LatestIn(recording) ?? throw new UserException(recording.HasUnopenedContent ? "The recording is sealed, and only the archive can open it." : "The recording holds no averages.");
    }

    private static JournalRecording Open(Station station, Guid id) => new(FileEntrySource.OfRecording(station.Store.Disk, id), station.FindKey);

    private static StoredAverage? Describe(Station station, Guid id)
    {
        try
        {
            using var recording = Open(station, id);
            var facts = recording.Header.Properties;
            return LatestIn(recording) is not { } averages ? null
                : new(id, recording.Header.Start?.Local, facts?.GetValueOrDefault("participant"), facts?.GetValueOrDefault("task"), averages.RateHz, [.. averages.Groups.Select(group => group.Name)]);
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            // One that is damaged, or just being deleted, hides no other.
            return null;
        }
    }

    /// <summary>A power cut can leave the last file unfinished, and then the one before counts.</summary>
    private static Averages? LatestIn(JournalRecording recording)
    {
        var parts = recording.FindAttachmentParts();
        return Enumerable.Range(0, parts.Count).Reverse().Where(index => parts[index].Envelope.Position == 0).Take(MostSearched)
            .Select(first => Parse(parts.Skip(first).Select(recording.ReadAttachmentPart)))
            .FirstOrDefault(averages => averages is not null);
    }

    /// <param name="parts">From a file's first on. Those of averages follow one another directly.</param>
    private static Averages? Parse(IEnumerable<AttachmentPart?> parts)
    {
        using var content = new MemoryStream();
        foreach (var part in parts)
        {
            if (part?.Offset != content.Length || !part.File.Name.StartsWith(Prefix, StringComparison.Ordinal))
            {
                break;
            }

            content.Write(part.Data.Span);
            try
            {
                if (content.Length == part.File.Bytes)
                {
                    return JsonSerializer.Deserialize(content.ToArray(), AveragingJson.Default.Averages);
                }
            }
            catch (JsonException)
            {
                // A replayed recording can bring along any file of such a name.
                break;
            }
        }

        return null;
    }
}
