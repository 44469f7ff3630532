using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Simulation.Checks;

/// <summary>An outage, then a rate cap that is only a few times the signal's own rate.</summary>
internal static class ThinLink
{
    private const double OutageSeconds = 90;
    private const double MarkerSeconds = 3;

    /// <summary>A block takes 10 s to fill, and may have to wait for the one before it to be paid for.</summary>
    private const double FreshSeconds = 18;
    private const double DrainSeconds = 150;
    private const int BurstBytes = 16_000;

    public static void Run(Rig rig)
    {
        var (world, rate) = (rig.World, rig.Scenario.Header.Streams[0].RateHz);
        var upAt = rig.Broker.DownUntil = world.Now + OutageSeconds;
        while (world.Now < upAt + MarkerSeconds)
        {
            rig.Tick();
        }

        for (var isDrained = false; !isDrained; rig.Tick())
        {
            var blocks = rig.Archive.Entries.Select(entry => entry.Envelope).Where(envelope => envelope.Kind == EntryKind.Samples).ToList();
            var reached = blocks.Select(block => block.Position + block.Count).DefaultIfEmpty().Max();
            var markers = rig.Archive.Entries.Count(entry => entry.Envelope.Kind == EntryKind.Markers);
            var seconds = world.Now - upAt;
            ViolationException.Unless(seconds < 10 || markers >= rig.Ledger.Markers.Count(marker => marker.Time < world.Now - MarkerSeconds), "A marker waits behind the backlog.");
            ViolationException.Unless(seconds < 10 || rig.Ledger.Samples[0].Count - reached <= FreshSeconds * rate, "Fresh signal waits behind the backlog.");
            ViolationException.Unless(rig.Broker.UploadedBytes <= (seconds * rig.Scenario.Upload.BytesPerSecond) + BurstBytes, "The rate cap is exceeded.");
            ViolationException.Unless(seconds < DrainSeconds, "The backlog does not drain under the cap.");
            isDrained = reached > 0 && blocks.Sum(block => block.Count) == reached;
        }

        world.Fire(Fault.ThinLink);
    }
}
