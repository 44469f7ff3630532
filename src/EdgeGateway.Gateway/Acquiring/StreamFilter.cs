using EdgeGateway.Signals;
using EdgeGateway.Signals.Filters;
using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Gateway.Acquiring;

/// <summary>Turns a stream into singles in physical units, voltages in µV, through causal filters. Status channels pass unfiltered.</summary>
internal sealed class StreamFilter
{
    private readonly Channel[] inputs;
    private readonly BiquadCascade cascade;
    private readonly SampleBlock result;
    private double[] row = [];
    private double[] frames = [];

    /// <param name="stream">The number that the results carry.</param>
    public StreamFilter(StreamLayout layout, MonitorSettings filters, int stream, string suffix = "")
    {
        inputs = [.. layout.Channels];
        cascade = new([.. inputs.Select(channel => channel.Kind == ChannelKind.Status ? [] : filters.FiltersFor(channel.Name, layout.RateHz))]);
        result = new(stream, layout with
        {
            SampleType = SampleType.Float32,
            Channels = [.. inputs.Select(channel => new Channel(channel.Name + suffix, channel.InMicrovolts().Unit, 1) { Kind = channel.Kind, Order = channel.Order })],
        });
    }

    public StreamLayout Layout => result.Layout;

    /// <summary>Valid until the next call. A jump in position restarts the filters.</summary>
    public SampleBlock Process(SampleBlock block)
    {
        if (block.Position != result.End)
        {
            cascade.Restart();
        }

        (row, frames) = row.Length >= block.Count ? (row, frames) : (new double[block.Count], new double[block.Count * cascade.Stride]);
        for (var channel = 0; channel < inputs.Length; channel++)
        {
            block.ReadPhysical(channel, row);
            var factor = Units.MicrovoltsPer(inputs[channel].Unit) ?? 1;
            for (var i = 0; i < block.Count; i++)
            {
                frames[(i * cascade.Stride) + channel] = row[i] * factor;
            }
        }

        cascade.Process(frames.AsSpan(0, block.Count * cascade.Stride));
        result.Reset(block.Position, block.Count);
        for (var channel = 0; channel < inputs.Length; channel++)
        {
            var words = result.Row(channel);
            for (var i = 0; i < words.Length; i++)
            {
                words[i] = BitConverter.SingleToInt32Bits((float)frames[(i * cascade.Stride) + channel]);
            }
        }

        return result;
    }
}
