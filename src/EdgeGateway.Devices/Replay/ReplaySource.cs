using EdgeGateway.Formats;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Replay;

/// <summary>Plays a stored recording as if a device delivered it. It owns the recording.</summary>
internal sealed class ReplaySource(IStoredRecording recording, SourceOptions options) : IStoredRecording
{
    public static SourceKind Kind { get; } =
        new("replay", "a recording in any readable format", (spec, options) => new ReplaySource(RecordingFiles.Open(spec.Target), options))
        {
            Target = "FILE",
        };

    public RecordingHeader Header => recording.Header;

    public double DurationSeconds => recording.DurationSeconds;

    public IReadOnlyList<string> Warnings => recording.Warnings;

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        using var pacer = new Pacer(options);
        var pieces = Header.Streams.Select((layout, stream) => new SampleBlock(stream, layout)).ToArray();
        foreach (var item in recording.Read(cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            if (options.FullSpeed || item is not SampleBlock block)
            {
                // A gap takes its time through the block after it, so that it holds up no other stream.
                yield return item;
                continue;
            }

            var length = Pacer.BlockLength(block.Layout.RateHz);
            for (var start = 0; start < block.Count; start += length)
            {
                var piece = pieces[block.Stream].CopyFrom(block, start, Math.Min(length, block.Count - start));
                pacer.WaitUntil(piece.Layout.SecondsAt(piece.End), cancellation);
                yield return piece;
            }
        }
    }

    public void Dispose() => recording.Dispose();
}
