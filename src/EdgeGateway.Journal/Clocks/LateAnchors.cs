using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Clocks;

/// <summary>Hands a better time to recordings that stopped earlier in this boot, before anything had set the clock.</summary>
internal sealed class LateAnchors(JournalStore store, IGatewayClock clock)
{
    private readonly Dictionary<Guid, ClockQuality> told = [];

    /// <exception cref="IOException">The card took no note. The next call tries again.</exception>
    public void Add()
    {
        var now = clock.Read();
        foreach (var runs in store.Runs.Where(run => told.GetValueOrDefault(run.Recording) < now.Quality).GroupBy(run => run.Recording))
        {
            // A writer that is still open takes its own anchors.
            if (runs.Any(run => run.IsOpen))
            {
                continue;
            }

            var notes = runs.Where(run => run.Ordinal == 0).SelectMany(run => run.Segments).SelectMany(AnchorsIn);
            var latest = runs.Where(run => run.Ordinal > 0).SelectMany(run => run.Segments).Reverse().Select(AnchorsIn).FirstOrDefault(anchors => anchors.Count > 0) ?? [];
            if (notes.Concat(latest).Where(anchor => anchor.Boot == now.Boot).Max(anchor => (ClockQuality?)anchor.Quality) < now.Quality)
            {
                store.AddNote(runs.Key, EntryKind.Anchor, now, Payloads.Default.ClockAnchor);
            }

            told[runs.Key] = now.Quality;
        }
    }

    private List<ClockAnchor> AnchorsIn(Segment segment) =>
        [.. EntryFile.Intact(store.Disk, segment, kind => kind == EntryKind.Anchor).Select(entry => Payloads.Parse(entry.Payload.Span, Payloads.Default.ClockAnchor))];
}
