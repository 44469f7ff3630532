using System.Buffers;
using System.Buffers.Binary;
using EdgeGateway.Signals;
using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Gateway.Viewing;

/// <summary>
/// Writes blocks as the live socket's records, little-endian: the stream (32 bits), the number of samples (32 bits), the
/// first one's position (a double), and then singles, a channel at a time. Streams too fast for a phone are decimated.
/// </summary>
internal sealed class LiveEncoder
{
    public const int HeadBytes = 16;

    private const double MaxRateHz = 2048;
    private const double MaxValuesPerSecond = 1 << 17;

    private readonly Lane[] lanes;
    private double[] row = [];
    private double[] frames = [];

    public LiveEncoder(IReadOnlyList<StreamLayout> streams)
    {
        // Slow streams keep their rate, and the others share what those leave.
        var (ceiling, budget, channels) = (MaxRateHz, MaxValuesPerSecond, streams.Sum(layout => layout.Channels.Count));
        foreach (var layout in streams.OrderBy(layout => layout.RateHz))
        {
            ceiling = Math.Min(MaxRateHz, budget / channels);
            (budget, channels) = (budget - (Math.Min(layout.RateHz, ceiling) * layout.Channels.Count), channels - layout.Channels.Count);
        }

        lanes = [.. streams.Select(layout => new Lane(new(layout.Channels.Count, (int)Math.Ceiling(layout.RateHz / ceiling))))];
        Layouts = [.. streams.Zip(lanes, (layout, lane) => layout with { RateHz = layout.RateHz / lane.Decimator.Factor })];
    }

    /// <summary>With the rates that are sent.</summary>
    public IReadOnlyList<StreamLayout> Layouts { get; }

    public void Write(SampleBlock block, IBufferWriter<byte> output)
    {
        var (lane, channels) = (lanes[block.Stream], block.Layout.Channels);
        var (factor, stride) = (lane.Decimator.Factor, lane.Decimator.Stride);
        var kept = ReadFrames(block, stride);
        if (factor > 1)
        {
            if (block.Position != lane.End)
            {
                lane.Decimator.Restart();
            }

            kept = lane.Decimator.Process(kept, block.Position);
            lane.End = block.End;
        }

        var (first, count) = ((block.Position + factor - 1) / factor, kept.Length / stride);
        if (count == 0)
        {
            return;
        }

        var size = HeadBytes + (channels.Count * count * sizeof(float));
        var record = output.GetSpan(size);
        BinaryPrimitives.WriteInt32LittleEndian(record, block.Stream);
        BinaryPrimitives.WriteInt32LittleEndian(record[4..], count);
        BinaryPrimitives.WriteDoubleLittleEndian(record[8..], first);
        for (var channel = 0; channel < channels.Count; channel++)
        {
            for (var i = 0; i < count; i++)
            {
                // Bits are picked, not filtered.
                var value = channels[channel].Kind == ChannelKind.Status ? channels[channel].ToPhysical(block.Raw(channel, (int)(((first + i) * factor) - block.Position))) : kept[(i * stride) + channel];
                BinaryPrimitives.WriteSingleLittleEndian(record[(HeadBytes + (((channel * count) + i) * sizeof(float)))..], (float)value);
            }
        }

        output.Advance(size);
    }

    /// <summary>In physical units, voltages in µV.</summary>
    private Span<double> ReadFrames(SampleBlock block, int stride)
    {
        row = row.Length >= block.Count ? row : new double[block.Count];
        frames = frames.Length >= block.Count * stride ? frames : new double[block.Count * stride];
        for (var channel = 0; channel < block.Layout.Channels.Count; channel++)
        {
            block.ReadPhysical(channel, row);
            var scale = Units.MicrovoltsPer(block.Layout.Channels[channel].Unit) ?? 1;
            for (var i = 0; i < block.Count; i++)
            {
                frames[(i * stride) + channel] = row[i] * scale;
            }
        }

        return frames.AsSpan(0, block.Count * stride);
    }

    private sealed record Lane(Decimator Decimator)
    {
        public long End { get; set; }
    }
}
