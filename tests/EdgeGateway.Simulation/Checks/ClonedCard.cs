using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation.Checks;

/// <summary>A copy of the card, taken during a power cut, goes on with the same recording in another board.</summary>
internal static class ClonedCard
{
    private const int Ticks = 6;

    public static void Run(Rig rig, FaultyDisk copy)
    {
        var original = rig.Archive.Entries.ToList();
        rig.BootFrom(copy);
        for (var tick = 0; tick < Ticks; tick++)
        {
            rig.Tick();
        }

        rig.Drain();
        var runs = original.Select(entry => entry.Envelope).DistinctBy(envelope => envelope.Run).ToList();
        var own = copy.Files.Where(file => file.Key.EndsWith(".egr", StringComparison.Ordinal)).SelectMany(file => CardEntries.In(file.Value)).Select(found => found.Entry)
            .Where(entry => entry.Envelope.Ordinal > 0 && !runs.Exists(run => run.Run == entry.Envelope.Run))
            .ToList();
        using var recording = rig.Archive.Read();
        var kept = recording.ReadEntries().Select(entry => entry.Digest).ToHashSet();
        ViolationException.Unless(original.Concat(own).All(entry => kept.Contains(entry.Digest)), "A clone's entries, or the original's, are not kept.");
        if (own.Exists(entry => runs.Exists(run => run.Ordinal == entry.Envelope.Ordinal)))
        {
            rig.World.Fire(Fault.ClonedCard);
            ViolationException.Unless(recording.Audit.Conflicts.Count > 0, "A cloned card is not flagged.");
        }
    }
}
