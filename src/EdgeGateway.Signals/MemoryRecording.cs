namespace EdgeGateway.Signals;

/// <summary>A short recording held whole, such as a pen's ECG.</summary>
internal sealed class MemoryRecording(RecordingHeader header, IReadOnlyList<SignalItem> items) : IStoredRecording
{
    public RecordingHeader Header => header;

    public IReadOnlyList<SignalItem> Items => items;

    public double DurationSeconds => items.Select(header.SecondsReachedBy).DefaultIfEmpty().Max() ?? 0;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static MemoryRecording Of(ISignalSource source, CancellationToken cancellation) =>
        new(source.Header, [.. source.Read(cancellation).Select(item => item is SampleBlock block ? block.Copy() : item)]);

    public IEnumerable<SignalItem> Read(CancellationToken cancellation) => items;

    public void Dispose()
    {
    }
}
