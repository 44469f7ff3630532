using EdgeGateway.Signals;

namespace EdgeGateway.Http.Review;

/// <summary>One channel of a page. Null is "no sample here".</summary>
/// <param name="Values">The samples, or the least of each step where <paramref name="Max"/> is given.</param>
internal sealed record Trace(string Name, string Unit, int Stream, double StartS, double StepS, float?[] Values, float?[]? Max);

/// <summary>Reduces a stretch of one stream to the least and greatest value of each step, so that no spike is lost on a narrow screen.</summary>
internal sealed class Envelope
{
    private readonly StreamLayout layout;
    private readonly long first;
    private readonly long end;
    private readonly long samplesPerStep;
    private readonly double[][] least;
    private readonly double[][] most;
    private double[] physical = [];

    public Envelope(StreamLayout layout, double from, double seconds, int columns)
    {
        this.layout = layout;
        first = (long)Math.Floor(from * layout.RateHz);
        end = (long)Math.Ceiling((from + seconds) * layout.RateHz) + 1;

        // Up to two samples a column, the samples themselves are no larger than their envelope.
        var samples = end - first;
        samplesPerStep = samples <= 2L * columns ? 1 : (samples + columns - 1) / columns;
        var steps = (int)((samples + samplesPerStep - 1) / samplesPerStep);
        least = Filled(double.PositiveInfinity);
        most = Filled(double.NegativeInfinity);

        double[][] Filled(double value) => [.. layout.Channels.Select(_ => Enumerable.Repeat(value, steps).ToArray())];
    }

    public void Add(SampleBlock block)
    {
        var (start, stop) = (Math.Max(first, block.Position), Math.Min(end, block.End));
        if (physical.Length < block.Count)
        {
            physical = new double[block.Count];
        }

        for (var channel = 0; channel < layout.Channels.Count && start < stop; channel++)
        {
            block.ReadPhysical(channel, physical);
            for (var position = start; position < stop;)
            {
                var step = (position - first) / samplesPerStep;
                var next = Math.Min(stop, first + ((step + 1) * samplesPerStep));
                foreach (var value in physical.AsSpan((int)(position - block.Position), (int)(next - position)))
                {
                    if (double.IsFinite(value))
                    {
                        least[channel][step] = Math.Min(least[channel][step], value);
                        most[channel][step] = Math.Max(most[channel][step], value);
                    }
                }

                position = next;
            }
        }
    }

    /// <summary>Voltages come in µV.</summary>
    public Trace TraceOf(ChannelAddress address)
    {
        var factor = Units.MicrovoltsPer(address.Channel.Unit) ?? 1;
        return new(
            address.Channel.Name,
            address.Channel.InMicrovolts().Unit,
            address.Stream,
            layout.SecondsAt(first),
            layout.SecondsAt(samplesPerStep),
            Scaled(least[address.Index]),
            samplesPerStep == 1 ? null : Scaled(most[address.Index]));

        float?[] Scaled(double[] values) => [.. values.Select(value => (float)(value * factor)).Select(value => float.IsFinite(value) ? value : (float?)null)];
    }
}
