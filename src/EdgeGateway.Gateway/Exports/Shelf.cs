using System.Collections.Concurrent;
using EdgeGateway.Gateway.Commands;
using EdgeGateway.Gateway.Kit;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Exports;

/// <param name="Losses">What the copy lacks; empty where it holds everything.</param>
internal sealed record VerifiedCopy(string Destination, string Format, IReadOnlyList<string> Losses);

/// <param name="Released">Some content is now in the archive alone.</param>
/// <param name="Unreadable">Why nothing more is known of it.</param>
internal sealed record StoredRecording(
    Guid Id, long Bytes, string? StartTime = null, double DurationS = 0, int Channels = 0, bool Complete = false, int Gaps = 0, double GapS = 0, int Attachments = 0,
    string? Participant = null, string? Visit = null, string? Task = null, string? Run = null, string? Part = null, string? Comment = null,
    bool Sealed = false, bool Released = false, bool Receipted = false, bool Running = false, VerifiedCopy? Copy = null, string? Unreadable = null);

/// <summary>The recordings on the card, and which of them may go. Any thread may use it.</summary>
internal sealed class Shelf(Station station)
{
    private readonly ConcurrentDictionary<Guid, (Extent Extent, StoredRecording Row)> described = [];
    private readonly ConcurrentDictionary<Guid, (Extent Extent, VerifiedCopy Copy)> copies = [];

    private IDisk Disk => station.Store.Disk;

    /// <summary>The newest first.</summary>
    public List<StoredRecording> List() =>
        [.. Segment.RecordingsOn(Disk).Select(Describe).OrderByDescending(row => row.Running).ThenByDescending(row => row.StartTime, StringComparer.Ordinal)];

    public StoredRecording Require(Guid id) =>
        Disk.Exists(Segment.FolderOf(id)) ? Describe(id) : throw new BadHttpRequestException($"The gateway has no recording {id}.", StatusCodes.Status404NotFound);

    /// <summary>A journal only grows or is released, so this changes whenever its content does.</summary>
    public Extent ExtentOf(Guid id)
    {
        var segments = Segment.Find(Disk, id);
        return new(segments.Count, segments.Count(segment => segment.IsReleased), segments.Sum(LengthOf));
    }

    /// <param name="extent">As it was before the copy began.</param>
    public void NoteCopy(Guid id, Extent extent, VerifiedCopy copy) =>
        copies.AddOrUpdate(id, (extent, copy), (_, earlier) => earlier.Extent == extent && earlier.Copy.Losses.Count < copy.Losses.Count ? earlier : (extent, copy));

    public void Delete(Guid id, bool acceptsLosses)
    {
        var row = Require(id);
        var objection = row switch
        {
            { Running: true } => "The recording is still running.",
            { Receipted: true } => null,
            { Copy: null } => "This is the only copy. Copy it to a stick, or wait for the archive's receipt.",
            { Copy.Losses.Count: > 0 } when !acceptsLosses => $"The copy is not the whole recording. {string.Join(' ', row.Copy.Losses)} Confirm with accept_losses=true, or copy it as .egr.",
            _ => null,
        };
        if (objection is not null)
        {
            throw new UserException(objection);
        }

        RecordingRemover.Remove(station, id, needsReceipt: row.Receipted);
        described.TryRemove(id, out _);
        copies.TryRemove(id, out _);
    }

    private long LengthOf(Segment segment)
    {
        try
        {
            using var file = Disk.OpenToRead(segment.Path);
            return file.Length;
        }
        catch (IOException gone) when (gone is FileNotFoundException or DirectoryNotFoundException)
        {
            return 0;
        }
    }

    private StoredRecording Describe(Guid id)
    {
        var extent = ExtentOf(id);
        if (!described.TryGetValue(id, out var known) || known.Extent != extent)
        {
            described[id] = known = (extent, Read(id, extent));
        }

        var isRunning = station.Control.Recorder?.Recording == id || station.Control.Plan?.Recording == id;
        return known.Row with
        {
            Running = isRunning,
            Receipted = !isRunning && RecordingRemover.IsReceipted(station, id),
            Copy = copies.TryGetValue(id, out var made) && made.Extent == extent ? made.Copy : null,
        };
    }

    private StoredRecording Read(Guid id, Extent extent)
    {
        try
        {
            using var source = FileEntrySource.OfRecording(Disk, id);
            using var recording = new JournalRecording(source);
            var summary = RecordingSummary.Of(recording);
            string? Fact(string name) => recording.Header.Properties?.GetValueOrDefault(name);
            return new(
                id, extent.Bytes, Reports.Iso(summary.Start), summary.DurationSeconds, summary.Channels, summary.IsComplete, summary.Gaps, summary.GapSeconds,
                source.Index.Count(entry => entry.Envelope is { Kind: EntryKind.Attachment, Position: 0 }),
                Fact("participant"), Fact("visit"), Fact("task"), Fact("run"), Fact("part"), Fact("comment"),
                Sealed: source.Index.Any(entry => entry.Envelope.Cipher != PayloadCipher.None), Released: extent.ReleasedFiles > 0);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            return new(id, extent.Bytes, Unreadable: failure.Message);
        }
    }

    internal readonly record struct Extent(int Files, int ReleasedFiles, long Bytes);
}
