using EdgeGateway.Linux;

namespace EdgeGateway.Journal.Storage;

/// <summary>
/// Makes what an interrupted writer left durable, before another run builds on it. After a failed sync Linux keeps the
/// pages readable but never writes them, and the next sync succeeds, so only writing them again is safe.
/// </summary>
internal static class InterruptedRuns
{
    /// <exception cref="IOException">The disk still fails.</exception>
    public static void Settle(JournalStore store, Guid recording)
    {
        var known = store.RunsOf(recording).ToDictionary(run => run.Id);
        var latest = known.Values.Select(run => run.Ordinal).Append(1).Max();
        var doubtful = Segment.Find(store.Disk, recording)
            .GroupBy(file => file.Run, (_, files) => files.Last())
            .Where(file => file.Ordinal >= latest && !file.IsReleased && known.GetValueOrDefault(file.Run) is not ({ IsSettled: true } or { IsOpen: true }))
            .ToList();
        if (doubtful.Count == 0)
        {
            return;
        }

        doubtful.ForEach(file => WriteAgain(store.Disk, file.Path));
        store.Disk.CreateDurableFolder(Segment.FolderOf(recording));
        foreach (var found in RunLoader.Load(store.Disk, recording).Where(run => doubtful.Exists(file => file.Run == run.Id)))
        {
            // A writer of this process may have written more than it lived to publish.
            var run = known.GetValueOrDefault(found.Id) ?? new(recording, found.Ordinal, found.Id);
            foreach (var segment in found.Segments.Where(segment => segment.End > run.Count))
            {
                store.Publish(run, segment);
            }

            run.IsSettled = true;
        }
    }

    private static void WriteAgain(IDisk disk, string path)
    {
        var bytes = EntryFile.ReadAll(disk, path);
        try
        {
            // A copy, so that a power cut now cannot tear what was synced.
            disk.Replace(path, bytes);
        }
        catch (IOException failure) when (failure.IsDiskFull())
        {
            disk.Delete(Disks.DraftOf(path));
            using var file = disk.OpenToWrite(path);
            file.Write(0, bytes);
            file.Sync();
            disk.SyncFolder(Disks.FolderOf(path));
        }
    }
}
