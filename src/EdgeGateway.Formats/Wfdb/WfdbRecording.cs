using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Wfdb;

/// <summary>A PhysioNet record: a header, its signal files, and the reference annotations if they lie beside it.</summary>
internal sealed class WfdbRecording : IStoredRecording, IHasCompanions
{
    public const int MaxFrameSamples = 1 << 16;

    /// <summary>Each different skew costs one more pass over its file.</summary>
    public const int MaxSkews = 64;

    private const int BlockSamples = 1 << 15;

    private readonly List<string> warnings = [];
    private readonly WfdbHeader record;
    private readonly WfdbSignalFile[] files;
    private readonly WfdbSignal[][] streams;
    private readonly string? annotationPath;
    private readonly long frames;

    private WfdbRecording(string path)
    {
        record = WfdbHeader.Read(path, warnings);
        if (record.Signals.Sum(signal => (long)signal.SamplesPerFrame) > MaxFrameSamples || record.Signals.DistinctBy(signal => signal.Skew).Count() > MaxSkews)
        {
            throw new InvalidDataException($"A WFDB record may have at most {MaxFrameSamples} samples in a frame and {MaxSkews} different skews.");
        }

        streams = [.. record.Signals.GroupBy(signal => signal.SamplesPerFrame).Select(group => group.ToArray())];
        Header = new RecordingHeader([.. streams.Select(LayoutOf)])
        {
            Start = record.Start is { } start ? new(start) : null,
            Source = "WFDB",
        }.Validated();

        files = [.. record.Signals.GroupBy(signal => signal.FileName).Select(group => new WfdbSignalFile(CompanionFile.Resolve(path, group.Key), [.. group]))];
        if (files.FirstOrDefault(file => file.Signals.Any(signal => signal.Storage != file.Storage)) is { } mixed)
        {
            throw new InvalidDataException($"The signals in {Path.GetFileName(mixed.Path)} have different formats, but a file can have only one.");
        }

        annotationPath = CompanionFile.Find(path, Path.GetFileNameWithoutExtension(path) + ".atr");
        frames = CountWholeFrames();
    }

    public static FileFormat Format { get; } = new("WFDB", [".hea"], (path, _) => new WfdbRecording(path));

    public RecordingHeader Header { get; }

    public double DurationSeconds => frames / record.FrameRateHz;

    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    public IEnumerable<string> Companions => files.Select(file => file.Path).Append(annotationPath).OfType<string>();

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        var blocks = Header.Streams.Select((layout, stream) => new SampleBlock(stream, layout)).ToArray();
        var places = Header.ChannelsInOrder();
        var cursors = files.SelectMany(file => file.Signals.Select(signal => signal.Skew).Distinct().Select(skew => new WfdbCursor(file, skew, frames))).ToArray();
        var blockFrames = Math.Max(1, BlockSamples / Math.Max(1, files.Sum(file => file.FrameSamples)));

        using var markers = (annotationPath is null ? [] : WfdbAnnotations.Read(annotationPath, record, warnings)).GetEnumerator();
        var hasMarker = markers.MoveNext();
        for (var frame = 0L; frame < frames || hasMarker; frame += blockFrames)
        {
            var count = (int)Math.Clamp(frames - frame, 0, blockFrames);
            for (; hasMarker && (count == 0 || markers.Current.OnsetSeconds * record.FrameRateHz < frame + count); hasMarker = markers.MoveNext())
            {
                cancellation.ThrowIfCancellationRequested();
                yield return markers.Current;
            }

            if (count == 0)
            {
                break;
            }

            cancellation.ThrowIfCancellationRequested();
            foreach (var block in blocks)
            {
                var perFrame = streams[block.Stream][0].SamplesPerFrame;
                block.Reset(frame * perFrame, count * perFrame);
            }

            foreach (var cursor in cursors)
            {
                cursor.Read(count, RowOf);
            }

            foreach (var block in blocks)
            {
                yield return block;
            }
        }

        if (frames == record.Frames)
        {
            warnings.AddRange(cursors.SelectMany(cursor => cursor.SignalsWithWrongChecksum())
                .Select(signal => $"The samples of {TextFile.Quote(signal.Channel.Name)} do not match the header's checksum: the signal file may be damaged."));
        }

        Span<int> RowOf(WfdbSignal signal) => blocks[places[signal.Channel.Order].Stream].Row(places[signal.Channel.Order].Index);
    }

    public void Dispose()
    {
    }

    private StreamLayout LayoutOf(WfdbSignal[] signals) =>
        new(record.FrameRateHz * signals[0].SamplesPerFrame, SampleType.Integer, [.. signals.Select(signal => signal.Channel)]);

    private long CountWholeFrames()
    {
        if (files.MinBy(file => file.CountFrames()) is not { } shortest)
        {
            return 0;
        }

        var (present, expected) = (shortest.CountFrames(), record.Frames ?? files.Max(file => file.CountFrames()));
        if (present < expected)
        {
            warnings.Add($"{Path.GetFileName(shortest.Path)} is cut off: it holds {present} of the record's {expected} frames.");
        }

        return Math.Min(present, expected);
    }
}
