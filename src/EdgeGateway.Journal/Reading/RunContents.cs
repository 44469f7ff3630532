using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Reading;

/// <summary>What a reader has of one run: its index, and its small entries parsed.</summary>
internal sealed class RunContents(RunId id, int ordinal, List<IndexedEntry> entries)
{
    public RunId Id => id;

    public int Ordinal => ordinal;

    /// <summary>By number, each once, with the tail's records last.</summary>
    public List<IndexedEntry> Entries => entries;

    public RunHeader? Header { get; private set; }

    public Dictionary<Digest, GapDetails> Gaps { get; } = [];

    public List<ClockAnchor> Anchors { get; } = [];

    public List<Loss> Losses { get; } = [];

    public Checkpoint? LastCheckpoint { get; private set; }

    public bool IsEnded { get; private set; }

    /// <summary>What is added to the run's times to place it on the corrected timeline.</summary>
    public double ShiftSeconds { get; set; }

    public IEnumerable<ClockAnchor> Ties => Anchors.Where(anchor => anchor.TimelineSeconds is not null);

    /// <summary>The runs in the order in which they were written, after the notes.</summary>
    public static List<RunContents> Load(IEntrySource source)
    {
        var runs = source.Index
            .GroupBy(entry => entry.Envelope.Run)
            .Select(run => new RunContents(run.Key, run.First().Envelope.Ordinal, [.. OnceEach(run, source).OrderBy(PlaceOf)]))
            .OrderBy(run => run.Ordinal)
            .ThenBy(run => run.Id.Value)
            .ToList();
        runs.ForEach(run => run.ReadShape(source));
        return runs;
    }

    /// <summary>The digest decides between a clone's entries, so that the order of arrival never shows.</summary>
    private static (bool, long, UInt128) PlaceOf(IndexedEntry entry) => (entry.Envelope.Origin == EntryOrigin.Tail, entry.Envelope.Number, entry.Digest.High);

    /// <summary>Of several copies of an entry an intact one counts, so two damaged files can mend each other.</summary>
    private static IEnumerable<IndexedEntry> OnceEach(IEnumerable<IndexedEntry> run, IEntrySource source) => run
        .GroupBy(entry => entry.Digest)
        .Select(copies => copies.Count() == 1 ? copies.First() : copies.FirstOrDefault(copy => source.Load([copy]).First() is not null) ?? copies.First());

    private void ReadShape(IEntrySource source)
    {
        var shaping = entries.FindAll(entry => !entry.Envelope.Kind.IsContent());
        var damaged = new HashSet<IndexedEntry>();
        foreach (var (indexed, entry) in shaping.Zip(source.Load(shaping)))
        {
            if (entry is null)
            {
                damaged.Add(indexed);
            }
            else
            {
                Read(entry);
            }
        }

        entries.RemoveAll(damaged.Contains);
    }

    private void Read(Entry entry)
    {
        var payload = entry.Payload.Span;
        switch (entry.Envelope.Kind)
        {
            case EntryKind.Header:
                Header ??= Payloads.Parse(payload, Payloads.Default.RunHeader);
                break;
            case EntryKind.Gap:
                Gaps[entry.Digest] = Payloads.Parse(payload, Payloads.Default.GapDetails);
                break;
            case EntryKind.Anchor:
                Anchors.Add(Payloads.Parse(payload, Payloads.Default.ClockAnchor));
                break;
            case EntryKind.Loss:
                Losses.Add(Payloads.Parse(payload, Payloads.Default.Loss));
                break;
            case EntryKind.Checkpoint or EntryKind.End:
                LastCheckpoint = Payloads.Parse(payload, Payloads.Default.Checkpoint);
                IsEnded |= entry.Envelope.Kind == EntryKind.End;
                break;
        }
    }

    public Gap GapOf(IndexedEntry entry, long from, long to)
    {
        // The archive may hold samples that the card lost afterwards. They shorten the gap, and its bounds with it.
        var (details, change) = (Gaps[entry.Digest], to - from - entry.Envelope.Count);
        long? Moved(long? bound) => bound is { } length ? Math.Max(0, length + change) : null;
        return new(entry.Envelope.Stream, from, to - from, details.Cause) { Accuracy = details.Accuracy, MinLength = Moved(details.MinLength), MaxLength = Moved(details.MaxLength) };
    }
}
