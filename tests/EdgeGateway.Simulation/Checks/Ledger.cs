using EdgeGateway.Journal.Entries;
using EdgeGateway.Signals;
using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation.Checks;

/// <summary>A sample or marker that the gateway was given.</summary>
internal sealed record Given(long Serial, long Position, double Time)
{
    /// <summary>The writer took it and then reported a good sync.</summary>
    public bool IsSynced { get; set; }
}

/// <summary>A span of true time in which a fault may cost what is not synced.</summary>
internal sealed record Excuse(string? Cause, double From)
{
    public double To { get; set; } = double.PositiveInfinity;
}

/// <summary>The model: what the gateway was given, what it called synced, and what each fault may have cost. It reads no journal.</summary>
internal sealed class Ledger
{
    /// <summary>By how much a loss may exceed its fault.</summary>
    public const double GraceSeconds = 1;

    private readonly World world;
    private readonly FaultyDisk disk;
    private readonly MemoryArchive archive;
    private readonly List<Given> unsynced = [];
    private double? troubledSince;
    private bool isSyncTroubled;

    public Ledger(World world, Scenario scenario, FaultyDisk disk, MemoryArchive archive)
    {
        (this.world, this.disk, this.archive) = (world, disk, archive);
        Samples = [.. scenario.Header.Streams.Select(_ => new List<Given>())];
        disk.Troubled += NoteTrouble;
        disk.Deleting += CheckRelease;
    }

    public List<Given>[] Samples { get; }

    public List<Given> Markers { get; } = [];

    public List<Excuse> Excuses { get; } = [];

    public List<Entry> Destroyed { get; } = [];

    public List<Entry> Released { get; } = [];

    public void Deliver(int stream, long serial, long position, int count, bool isAccepted)
    {
        for (var i = 0; i < count; i++)
        {
            Add(Samples[stream], new(serial + i, position + i, world.Now), isAccepted);
        }
    }

    public void Mark(long serial, bool isAccepted) => Add(Markers, new(serial, 0, world.Now), isAccepted);

    public void BeginSync()
    {
        isSyncTroubled = false;
        if (disk.FreeBytes < 2 * Scenario.ReserveBytes && Excuses.Exists(excuse => excuse.To >= world.Now))
        {
            // A writer that is dropping samples meets no error while the disk stays full.
            Excuses.Add(new(GapCause.DiskFull, world.Now) { To = disk.FullUntil + GraceSeconds });
        }
    }

    public void EndSync(bool isDurable)
    {
        if (isDurable)
        {
            unsynced.ForEach(given => given.IsSynced = true);
            unsynced.Clear();
        }

        troubledSince = isSyncTroubled ? troubledSince : null;
    }

    /// <summary>The writer is gone. That may cost the last second, and more only while the disk stalled or failed.</summary>
    public void Interrupt(string? cause)
    {
        Excuses.Add(new(cause, (troubledSince ?? world.Now) - GraceSeconds));
        unsynced.Clear();
    }

    /// <summary>Allows a cause for the coming gap, and no loss.</summary>
    public void Excuse(string cause) => Excuses.Add(new(cause, world.Now));

    public void Resume() => Excuses.ForEach(excuse => excuse.To = double.IsFinite(excuse.To) ? excuse.To : world.Now);

    public void Destroy(Entry entry)
    {
        world.Log?.Invoke($"destroyed {MemoryArchive.Describe(entry)}");
        Destroyed.Add(entry);
    }

    private void Add(List<Given> list, Given given, bool isAccepted)
    {
        list.Add(given);
        if (isAccepted)
        {
            unsynced.Add(given);
        }
    }

    private void NoteTrouble(Fault fault)
    {
        (troubledSince, isSyncTroubled) = (troubledSince ?? world.Now, true);
        var excuse = fault switch
        {
            Fault.DiskFull => new Excuse(GapCause.DiskFull, world.Now) { To = disk.FullUntil + GraceSeconds },
            Fault.SyncFailed => new(GapCause.DiskFault, world.Now) { To = disk.FailsUntil + GraceSeconds },

            // A writer that is dropping samples learns only from a finished sync that it may stop.
            _ => Excuses.Exists(other => other.To >= world.Now) ? new(null, world.Now) { To = world.Now + disk.NextStallSeconds + GraceSeconds } : null,
        };
        if (excuse is not null)
        {
            Excuses.Add(excuse);
        }
    }

    private void CheckRelease(string path, Inode file)
    {
        if (!path.EndsWith(".egr", StringComparison.Ordinal))
        {
            return;
        }

        world.Fire(Fault.Released);
        foreach (var (_, entry) in CardEntries.In(file).Where(found => found.Entry.Envelope.Kind.IsContent()))
        {
            if (!archive.EverCommitted.Contains(entry.Digest))
            {
                throw new ViolationException($"Released without a commit: {MemoryArchive.Describe(entry)}");
            }

            Released.Add(entry);
        }
    }
}
