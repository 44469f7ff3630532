namespace EdgeGateway.Formats.Edf;

/// <summary>
/// Spreads annotations over the records of an export. They fill the records from the first one on, whatever their onset,
/// which keeps the signal narrow even where many markers fall in one second.
/// </summary>
internal sealed class AnnotationTrack
{
    /// <summary>A sign, 12 digits, a point, 7 decimals and three separators.</summary>
    private const int TimeKeepingBytes = 24;

    private readonly Queue<byte[]> lists;

    public AnnotationTrack(IEnumerable<Tal> annotations, long records, EdfVariant variant)
    {
        lists = new(annotations.Select(list => list.ToBytes()));

        // A record wastes less than the longest list, so each takes at least its even share.
        var bytes = TimeKeepingBytes + (lists.Sum(list => (long)list.Length) / records) + lists.Select(list => list.Length).DefaultIfEmpty().Max();
        var samples = (int)Math.Min(EdfHeader.MaxRecordBytes, (bytes / variant.SampleBytes) + 1);
        Signal = new(variant.AnnotationLabel, "", "", "-1", "1", $"{variant.Range.Min}", $"{variant.Range.Max}", "", samples, "");
    }

    public EdfSignal Signal { get; }

    public void Fill(Span<byte> space, decimal recordOnset)
    {
        space.Clear();
        var list = new Tal(recordOnset, 0, []).ToBytes();
        do
        {
            list.CopyTo(space);
            space = space[list.Length..];
        }
        while (lists.TryPeek(out var next) && next.Length <= space.Length && lists.TryDequeue(out list));
    }
}
