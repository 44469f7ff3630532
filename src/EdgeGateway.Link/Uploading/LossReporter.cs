using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Link.Uploading;

/// <summary>Declares entries that neither the card nor the archive has, in a note that travels like any entry.</summary>
internal sealed class LossReporter(JournalStore store)
{
    public const string DamagedFolder = "damaged";

    private const int MaxRangesInNote = 4096;

    private readonly Dictionary<(StoredRun Run, string Cause), RangeSet> undeclared = [];
    private readonly HashSet<Segment> damagedFiles = [];

    /// <summary>Entries found damaged since the process began.</summary>
    public long DamagedEntries { get; private set; }

    public void Add(StoredRun run, Segment? segment, long number)
    {
        // Content is released only on a receipt, so an archive that lacks it has gone back in time.
        var cause = segment is { IsReleased: true } ? GapCause.LostInRestore : GapCause.Damaged;
        var numbers = Undeclared(run, cause);
        if (cause == GapCause.Damaged && !numbers.Contains(number))
        {
            DamagedEntries++;
            if (segment is not null)
            {
                damagedFiles.Add(segment);
            }
        }

        numbers.Add(number);
    }

    /// <summary>Entries of which the card shows no trace.</summary>
    public void AddVanished(StoredRun run, NumberRange numbers) => Undeclared(run, GapCause.Damaged).Add(numbers.First, numbers.Last);

    public void Forget(Guid recording)
    {
        undeclared.Keys.Where(key => key.Run.Recording == recording).ToList().ForEach(key => undeclared.Remove(key));
        damagedFiles.RemoveWhere(segment => segment.Recording == recording);
    }

    /// <returns>Whether a note was among the losses, so that what it declared is open again.</returns>
    /// <exception cref="IOException">The card took no note. The next call tries again.</exception>
    public bool Declare()
    {
        var isNoteLost = false;
        foreach (var ((run, cause), numbers) in undeclared.ToList())
        {
            foreach (var ranges in numbers.Chunk(MaxRangesInNote))
            {
                store.AddNote(run.Recording, EntryKind.Loss, new Loss(run.Id, ranges, cause), Payloads.Default.Loss);
                Array.ForEach(ranges, run.Delivery.AddLoss);
            }

            if (run.Ordinal == 0)
            {
                RunLoader.ReadLosses(store.Disk, [.. store.RunsOf(run.Recording)]);
                isNoteLost = true;
            }

            undeclared.Remove((run, cause));
        }

        foreach (var segment in damagedFiles.ToList())
        {
            damagedFiles.Remove(segment);
            SetAside(segment);
        }

        return isNoteLost;
    }

    private RangeSet Undeclared(StoredRun run, string cause) => undeclared.TryGetValue((run, cause), out var numbers) ? numbers : undeclared[(run, cause)] = [];

    /// <summary>Keeps the bytes that are no intact entry, for whoever wants to try and rescue them.</summary>
    private void SetAside(Segment segment)
    {
        var disk = store.Disk;
        if (!disk.Exists(segment.Path))
        {
            return;
        }

        using var file = disk.OpenToRead(segment.Path);
        var intact = new RangeSet(EntryFile.Index(file, 0, segment.Bytes)
            .Where(entry => EntryFile.Load(file, entry) is not null)
            .Select(entry => new NumberRange(entry.Offset, entry.Offset + entry.Envelope.EntryBytes - 1)));
        disk.CreateFolder(DamagedFolder);
        foreach (var (first, last) in intact.MissingBetween(0, segment.Bytes - 1))
        {
            var bytes = new byte[last - first + 1];
            disk.Replace($"{DamagedFolder}/{segment.Recording}-{Path.GetFileNameWithoutExtension(segment.Path)}-at-{first}", bytes.AsSpan(0, file.Read(first, bytes)));
        }
    }
}
