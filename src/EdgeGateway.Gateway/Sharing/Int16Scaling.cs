using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Sharing;

/// <summary>Gives a stream's channels steps at which 16 bits can carry them. A channel that fits already keeps its own.</summary>
internal sealed class Int16Scaling(StreamLayout layout, double microvolts)
{
    private readonly SampleBlock result = new(0, new(layout.RateHz, SampleType.Integer, [.. layout.Channels.Select(channel => new Channel(channel.Name, channel.Unit, StepOf(channel, layout.SampleType, microvolts)))]));
    private double[] values = [];

    public StreamLayout Layout => result.Layout;

    /// <summary>Valid until the next call. The writer clips what is still too large.</summary>
    public SampleBlock Apply(SampleBlock block)
    {
        values = values.Length >= block.Count ? values : new double[block.Count];
        result.Reset(block.Position, block.Count);
        for (var channel = 0; channel < layout.Channels.Count; channel++)
        {
            block.ReadPhysical(channel, values);
            var (step, isBits) = (Layout.Channels[channel].Scale, layout.Channels[channel].Kind == ChannelKind.Status);
            var row = result.Row(channel);
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = isBits ? unchecked((short)(long)block.Raw(channel, i)) : int.CreateSaturating(Math.Round(values[i] / step));
            }
        }

        return result;
    }

    private static double StepOf(Channel channel, SampleType type, double microvolts)
    {
        var range = type == SampleType.Integer ? channel.Range : null;
        var peak = range is var (min, max) ? Math.Max(Math.Abs(channel.ToPhysical(min)), Math.Abs(channel.ToPhysical(max))) : (double?)null;
        var whole = peak / -(double)short.MinValue;
        return channel.Kind == ChannelKind.Status ? 1
            : whole <= Math.Abs(channel.Scale) * 1.001 ? channel.Scale
            : Units.MicrovoltsPer(channel.Unit) is { } perUnit ? Math.Max(microvolts / perUnit, type == SampleType.Integer ? Math.Abs(channel.Scale) : 0)
            : whole ?? channel.Scale;
    }
}
