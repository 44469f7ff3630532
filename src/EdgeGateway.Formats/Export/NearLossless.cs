using System.Globalization;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Export;

/// <summary>
/// A recording whose voltages are rounded to coarser steps, so that it codes smaller and each stays within a bound.
/// It says so in its header, its channels and a marker, so that the label survives every format. Other units stay exact.
/// </summary>
internal sealed class NearLossless : IStoredRecording
{
    public const double MaxMicrovolts = 1000;

    private readonly IStoredRecording original;
    private readonly string label;

    /// <summary>In raw units, by stream and channel; 0 where the channel stays as it is.</summary>
    private readonly double[][] steps;

    public NearLossless(IStoredRecording original, double maxErrorMicrovolts)
    {
        if (maxErrorMicrovolts is not (> 0 and <= MaxMicrovolts))
        {
            throw new UsageException($"The error bound must be above 0 and at most {MaxMicrovolts} µV.");
        }

        (this.original, label) = (original, string.Create(CultureInfo.InvariantCulture, $"Near-lossless: within {maxErrorMicrovolts} uV"));
        var header = original.Header;
        steps = [.. header.Streams.Select(layout => layout.Channels.Select(channel => StepOf(channel, layout.SampleType, maxErrorMicrovolts)).ToArray())];
        Header = header with
        {
            Streams = [.. header.Streams.Select((layout, stream) => layout with { Channels = [.. layout.Channels.Zip(steps[stream], (channel, step) => Coarser(channel, layout.SampleType, step))] })],
            Properties = new Dictionary<string, string>(header.Properties ?? new Dictionary<string, string>()) { ["fidelity"] = label },
        };
    }

    public RecordingHeader Header { get; }

    public double DurationSeconds => original.DurationSeconds;

    public IReadOnlyList<string> Warnings => [.. original.Warnings, $"{label} of the recorded voltages. This is not the original."];

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        var rounded = Header.Streams.Select((layout, stream) => new SampleBlock(stream, layout)).ToArray();
        return original.Read(cancellation)
            .Select(item => item is SampleBlock block ? Round(block, rounded[block.Stream].CopyFrom(block, 0, block.Count)) : item)
            .Prepend(new Marker(0, 0, Marker.Comment, label));
    }

    public void Dispose() => original.Dispose();

    /// <summary>An odd number of counts for integers, and for floats a power of two, on which they are exact.</summary>
    private static double StepOf(Channel channel, SampleType type, double bound)
    {
        if (channel.Kind == ChannelKind.Status || channel.Scale == 0 || bound / Math.Abs(channel.Scale) / Units.MicrovoltsPer(channel.Unit) is not { } raw)
        {
            return 0;
        }

        return type != SampleType.Integer ? Math.ScaleB(1, Math.ILogB(2 * raw)) : raw >= 1 ? (2 * Math.Floor(Math.Min(raw, 1 << 29))) + 1 : 0;
    }

    private static int Rounded(int raw, double step) => (int)Math.Round(raw / step);

    private Channel Coarser(Channel channel, SampleType type, double step)
    {
        var labelled = step == 0 ? channel : channel with { Prefilter = $"{label} {channel.Prefilter}".TrimEnd() };
        if (step == 0 || type != SampleType.Integer)
        {
            return labelled;
        }

        // "No reading" moves to a value that no rounded reading can take.
        RawRange? range = channel.Range is { } known ? new(Rounded(known.Min, step), Rounded(known.Max, step)) : null;
        return labelled with { Scale = channel.Scale * step, Range = range, InvalidRaw = channel.InvalidRaw is null ? null : int.MinValue };
    }

    private SampleBlock Round(SampleBlock block, SampleBlock result)
    {
        foreach (var (channel, step) in steps[block.Stream].Index().Where(entry => entry.Item != 0))
        {
            var invalid = block.Layout.Channels[channel].InvalidRaw;
            for (var i = 0; i < block.Count; i++)
            {
                var raw = block.Raw(channel, i);
                var onGrid = Math.Round(raw / step) * step is var near && Math.Abs(near) <= float.MaxValue ? near : raw;
                if (block.Layout.SampleType == SampleType.Integer)
                {
                    result.Row(channel)[i] = raw == invalid ? int.MinValue : Rounded((int)raw, step);
                }
                else if (block.Layout.SampleType == SampleType.Float32)
                {
                    result.Row(channel)[i] = BitConverter.SingleToInt32Bits((float)onGrid);
                }
                else
                {
                    result.SetFloat64(channel, i, onGrid);
                }
            }
        }

        return result;
    }
}
