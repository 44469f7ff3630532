using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Micromed;

/// <summary>A TRC file. It states no length: its samples run from the end of the header to the end of the file.</summary>
internal sealed class MicromedRecording : IStoredRecording
{
    private const int BlockBytes = 1 << 17;

    private readonly List<string> warnings = [];
    private readonly string path;
    private readonly MicromedHeader header;
    private readonly MicromedSegment[] segments;
    private readonly long samples;

    private MicromedRecording(string path)
    {
        this.path = path;
        using var file = File.OpenRead(path);
        header = new(Opening(file, MicromedHeader.LengthOf(Opening(file, MicromedHeader.FixedBytes))));
        (samples, var rest) = Math.DivRem(file.Length - header.Length, header.FrameBytes);
        segments = [.. header.Segments.Where(segment => segment.Sample < samples)];
        if (rest != 0 || segments.Length < header.Segments.Count)
        {
            warnings.Add($"The file is cut off after {samples} whole samples.");
        }

        if (header.Events.Count(entry => entry.Sample >= samples) is > 0 and var late)
        {
            warnings.Add($"{late} notes and triggers lie after the last sample and were left out: the file may be cut off.");
        }
    }

    public static FileFormat Format { get; } = new("Micromed TRC", [".trc"], (path, _) => new MicromedRecording(path));

    public RecordingHeader Header => header.Recording;

    public double DurationSeconds => segments is [.., var last] ? header.Layout.SecondsAt(last.Position + samples - last.Sample) : 0;

    public IReadOnlyList<string> Warnings => warnings;

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        using var file = File.OpenRead(path);
        file.Position = header.Length;
        var block = new SampleBlock(0, header.Layout);
        var buffer = new byte[BlockBytes / header.FrameBytes * header.FrameBytes];
        var events = new Queue<MicromedEvent>(header.Events);
        var (sample, position) = (0L, 0L);
        foreach (var (index, segment) in segments.Index())
        {
            if (segment.Position > position)
            {
                yield return new Gap(0, position, segment.Position - position, GapCause.Discontinuity);
                position = segment.Position;
            }

            var end = index + 1 < segments.Length ? segments[index + 1].Sample : samples;
            while (sample < end)
            {
                cancellation.ThrowIfCancellationRequested();
                var length = (int)Math.Min(buffer.Length, (end - sample) * header.FrameBytes);
                file.ReadExactly(buffer, 0, length);
                header.Decode(buffer.AsSpan(0, length), position, block);
                (sample, position) = (sample + block.Count, block.End);
                while (events.TryPeek(out var entry) && entry.Sample < sample)
                {
                    events.Dequeue();
                    yield return new Marker(header.Layout.SecondsAt(segment.Position + entry.Sample - segment.Sample), 0, entry.Type, entry.Description);
                }

                yield return block;
            }
        }
    }

    public void Dispose()
    {
    }

    private static byte[] Opening(FileStream file, int length)
    {
        var bytes = new byte[Math.Min(length, file.Length)];
        file.Position = 0;
        file.ReadExactly(bytes);
        return bytes;
    }
}
