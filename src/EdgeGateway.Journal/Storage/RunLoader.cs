using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Storage;

/// <summary>Rebuilds the runs of a recording from its files, reading only the last file of each.</summary>
internal static class RunLoader
{
    public static List<StoredRun> Load(IDisk disk, Guid recording)
    {
        var deliveries = DeliveryFile.Load(disk, recording);
        var runs = new List<StoredRun>();
        var promised = new Dictionary<RunId, long>();

        // Latest first, as a run's header tells how long the one before it was, even if that one's end is damaged by now.
        foreach (var files in Segment.Find(disk, recording).GroupBy(segment => segment.Run).Reverse())
        {
            var segments = files.ToList();
            var run = new StoredRun(recording, segments[0].Ordinal, files.Key) { Delivery = deliveries.GetValueOrDefault(files.Key) ?? new() };
            var end = Math.Max(EndOf(disk, segments[^1]), promised.GetValueOrDefault(run.Id));
            for (var i = 0; i < segments.Count; i++)
            {
                using var file = disk.OpenToRead(segments[i].Path);
                run.Put(segments[i] with { End = i + 1 < segments.Count ? segments[i + 1].First : end, Bytes = file.Length });
            }

            if (HeaderOf(disk, run)?.Previous is { } previous)
            {
                promised[previous.Run] = Math.Max(previous.Entries, promised.GetValueOrDefault(previous.Run));
            }

            if (run.Count > 0)
            {
                runs.Add(run);
            }
        }

        runs.Reverse();
        ReadLosses(disk, runs);
        return runs;
    }

    /// <summary>A loss counts as declared only while its note is intact, so one whose note is damaged is declared again.</summary>
    public static void ReadLosses(IDisk disk, IReadOnlyList<StoredRun> runs)
    {
        var losses = runs.Where(run => run.Ordinal == 0)
            .SelectMany(note => EntryFile.Intact(disk, note.Segments[0], kind => kind == EntryKind.Loss))
            .Select(entry => Payloads.Parse(entry.Payload.Span, Payloads.Default.Loss))
            .ToLookup(loss => loss.Run);
        foreach (var run in runs)
        {
            run.Delivery.SetLosses(losses[run.Id].SelectMany(loss => loss.Ranges));
        }
    }

    /// <summary>Every file begins with it, but a full disk may have left the last one empty.</summary>
    private static RunHeader? HeaderOf(IDisk disk, StoredRun run) => run.Segments.Reverse()
        .SelectMany(segment => EntryFile.Intact(disk, segment, kind => kind == EntryKind.Header))
        .Select(entry => Payloads.Parse(entry.Payload.Span, Payloads.Default.RunHeader))
        .FirstOrDefault();

    private static long EndOf(IDisk disk, Segment segment)
    {
        using var file = disk.OpenToRead(segment.Path);
        var entries = EntryFile.Index(file, 0, file.Length).FindAll(entry => entry.Envelope.Run == segment.Run);
        if (entries is not [.., { Envelope.Kind: EntryKind.End }] && segment.Ordinal > 0)
        {
            SyncLeftovers(disk, segment, file);
        }

        // What is torn at the very end was never synced, so it was never part of the journal.
        var last = entries.OrderByDescending(entry => entry.Envelope.Number).FirstOrDefault(entry => entry.Envelope.Kind == EntryKind.End || EntryFile.Load(file, entry) is not null);
        return Math.Max(segment.First, (last?.Envelope.Number ?? -1) + 1);
    }

    /// <summary>A killed process leaves entries in the page cache, and none may be sent before it is durable.</summary>
    private static void SyncLeftovers(IDisk disk, Segment segment, IDiskFile file)
    {
        try
        {
            file.Sync();
            disk.SyncFolder(Segment.FolderOf(segment.Recording));
        }
        catch (IOException)
        {
            // On a failing card, what can still be read is better sent than held back.
        }
    }
}
