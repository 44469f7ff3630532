using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Storage;

/// <summary>The indexes of the few files that are being uploaded, kept in step as a file grows. For one thread.</summary>
internal sealed class SegmentIndexes(IDisk disk)
{
    private const int Capacity = 4;

    private readonly List<Cached> recent = [];

    public IndexedEntry? Find(Segment segment, long number) => Of(segment).GetValueOrDefault(number);

    /// <summary>A header has a second copy, which must get its turn.</summary>
    private static bool IsDamagedHeader(IDiskFile file, IndexedEntry entry) => entry.Envelope.Kind == EntryKind.Header && EntryFile.Load(file, entry) is null;

    private Dictionary<long, IndexedEntry> Of(Segment segment)
    {
        var cached = recent.Find(other => other.Segment.Run == segment.Run && other.Segment.First == segment.First && other.Segment.IsReleased == segment.IsReleased)
            ?? new Cached(segment);
        if (cached.Bytes < segment.Bytes && disk.Exists(segment.Path))
        {
            using var file = disk.OpenToRead(segment.Path);
            foreach (var entry in EntryFile.Index(file, cached.Bytes, segment.Bytes))
            {
                if (entry.Envelope is { Origin: not EntryOrigin.Tail } envelope && envelope.Run == segment.Run && !IsDamagedHeader(file, entry))
                {
                    cached.Entries.TryAdd(envelope.Number, entry);
                }
            }

            cached.Bytes = segment.Bytes;
        }

        recent.Remove(cached);
        recent.Add(cached);
        if (recent.Count > Capacity)
        {
            recent.RemoveAt(0);
        }

        return cached.Entries;
    }

    private sealed class Cached(Segment segment)
    {
        public Segment Segment => segment;

        public Dictionary<long, IndexedEntry> Entries { get; } = [];

        public long Bytes { get; set; }
    }
}
