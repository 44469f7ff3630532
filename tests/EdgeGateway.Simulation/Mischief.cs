using EdgeGateway.Journal.Entries;
using EdgeGateway.Simulation.Checks;
using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation;

/// <summary>Deals the faults. Each seed has only some kinds, so that one kind's damage does not always hide another's.</summary>
internal sealed class Mischief
{
    private readonly Rig rig;
    private readonly World world;
    private readonly List<Action> kinds;
    private readonly double chanceInTick;
    private bool hasRotted;

    public Mischief(Rig rig)
    {
        (this.rig, world) = (rig, rig.World);
        Action[] all =
        [
            () => rig.Halt(Fault.PowerCut, world.Random.Next(10)),
            () => rig.Halt(Fault.Kill, world.Random.Next(10)),
            rig.Restart,
            () => rig.Disk.FailsUntil = world.Now + world.Between(0.5, world.OneOf(1, 4, 25)),
            () => rig.Disk.NextStallSeconds = world.Between(1, 15),
            () => rig.Disk.Fill(world.Now + world.Between(2, 25)),
            Rot,
            CutLink,
            () => rig.Broker.StalledUntil = world.Now + world.Between(1, 20),
            () => rig.Clock.Jump(),
            () => rig.Archive.FullUntil = world.Now + world.Between(1, 20),
            rig.Archive.Restore,
        ];
        kinds = [.. all.Where(_ => world.Chance(0.45))];
        chanceInTick = world.OneOf(0.03, 0.06, 0.12);
        rig.Broker.MishapChance = world.OneOf(0, 0.02, 0.1);
        rig.Archive.CrashChance = world.OneOf(0, 0.05);
    }

    public void Tick()
    {
        if (kinds.Count > 0 && world.Chance(chanceInTick))
        {
            kinds[world.Random.Next(kinds.Count)]();
        }

        // Once nothing is being recorded, the days of an outage need no ticks.
        if (rig.IsFinished && !rig.Broker.IsUp)
        {
            SkipOutage();
        }
    }

    private void SkipOutage()
    {
        if (rig.Broker.DownUntil - world.Now > World.Day)
        {
            world.Fire(Fault.OutageOfDays);
        }

        world.Now = rig.Broker.DownUntil - (2 * Scenario.TickSeconds) is var near && near > world.Now ? near : world.Now;
    }

    private void CutLink()
    {
        world.Fire(Fault.Outage);
        rig.Broker.DownUntil = world.Now + world.Between(1, world.OneOf(10, 60, 7 * World.Day));
    }

    /// <summary>One byte, sector or page of any file, once in a seed.</summary>
    private void Rot()
    {
        var files = rig.Disk.Files.Where(file => file.Value.Length > 0).ToList();
        if (hasRotted || files.Count == 0)
        {
            return;
        }

        var (path, file) = files[world.Random.Next(files.Count)];
        var size = world.OneOf(1, Inode.SectorBytes, Inode.PageBytes);
        var offset = world.Random.Next(file.Length) / size * size;
        var entries = CardEntries.In(file).ToList();
        var hit = entries.FindAll(found => found.Offset < offset + size && offset < found.Offset + found.Entry.Bytes.Length);
        var isHeaderHit = hit.Exists(found => found.Entry.Envelope.Kind == EntryKind.Header);

        // A file that is no larger than the damage has no room for a header beside it.
        if (isHeaderHit && entries.Except(hit).All(found => found.Offset < Inode.PageBytes && found.Entry.Envelope.Kind != EntryKind.Header))
        {
            return;
        }

        hasRotted = true;
        world.Fire(isHeaderHit ? Fault.RottenHeader : Fault.Rot, $"{size} bytes at {offset} of {Path.GetFileName(path)}");
        hit.ForEach(found => rig.Ledger.Destroy(found.Entry));
        file.Rot(offset, Math.Min(size, file.Length - offset));
    }
}
