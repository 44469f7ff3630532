using System.Diagnostics;
using EdgeGateway.Devices;
using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Signals;

namespace EdgeGateway.Emulators.Network;

/// <summary>What the emulators of recording programs send: the synthetic amplifier's signal in a type of their choice, and an event every second.</summary>
internal sealed class EmulatedSignal
{
    private const double BlockSeconds = 0.02;

    /// <summary>Enough for the electrodes' offsets, whatever the width.</summary>
    private const double RangeMicrovolts = 16_384;

    private readonly SyntheticAmplifier amplifier;
    private readonly SampleBlock source;
    private readonly SampleBlock block;
    private readonly double speed;

    /// <param name="bits">Of integers. Floats are in µV.</param>
    public EmulatedSignal(SourceSpec spec, SampleType type, int bits)
    {
        (Mischief, speed) = (new(spec), spec.Number("speed", 0.1, 1000));
        amplifier = new(spec.WholeNumber("channels", 1, 256), spec.WholeNumber("rate", 16, 32_768), Mischief.Seed, mainsHz: 50);
        var (scale, range) = type == SampleType.Integer ? (Math.ScaleB(RangeMicrovolts, 1 - bits), RawRange.Signed(bits)) : (1.0, (RawRange?)null);
        Layout = new(amplifier.Layout.RateHz, type, [.. amplifier.Layout.Channels.Select(channel => channel with { Scale = scale, Range = range })]);
        (source, block) = (new(0, amplifier.Layout), new(0, Layout));
    }

    public static IReadOnlyList<(string Key, string Default)> Options { get; } = [("channels", "8"), ("rate", "500"), ("speed", "1"), .. Mischief.Options];

    public Mischief Mischief { get; }

    public StreamLayout Layout { get; }

    public Subject Subject => amplifier.Subject;

    public int BlockLength => Math.Max(1, (int)(Layout.RateHz * BlockSeconds));

    /// <summary>Valid until the next call.</summary>
    public SampleBlock Block(long position, int count)
    {
        amplifier.Fill(source.Reset(position, count));
        block.Reset(position, count);
        for (var channel = 0; channel < Layout.Channels.Count; channel++)
        {
            var target = Layout.Channels[channel];
            for (var i = 0; i < count; i++)
            {
                var value = source.Row(channel)[i] * source.Layout.Channels[channel].Scale / target.Scale;
                if (Layout.SampleType == SampleType.Float64)
                {
                    block.SetFloat64(channel, i, value);
                }
                else
                {
                    block.Row(channel)[i] = target.Range is { } range ? (int)Math.Clamp(Math.Round(value), range.Min, range.Max) : BitConverter.SingleToInt32Bits((float)value);
                }
            }
        }

        return block;
    }

    /// <summary>The sample of the event with this number, which counts from 1. None lies on a round number, where mistakes would hide.</summary>
    public long SampleOfEvent(int number) => ((number - 1) * (long)Layout.RateHz) + 13;

    public IEnumerable<(int Offset, int Number)> EventsIn(SampleBlock samples)
    {
        var number = (int)Math.Ceiling(Layout.SecondsAt(samples.Position - SampleOfEvent(1))) + 1;
        return SampleOfEvent(number) < samples.End ? [((int)(SampleOfEvent(number) - samples.Position), number)] : [];
    }

    /// <summary>Each block once it is due, until cancelled.</summary>
    /// <param name="isUneven">Whether blocks differ in length.</param>
    public IEnumerable<SampleBlock> Play(bool isUneven, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (var (position, turn) = (0L, 0L); ; position = block.End, turn++)
        {
            var count = BlockLength + (isUneven ? (int)(turn % 3) : 0);
            var due = (Layout.SecondsAt(position + count) / (speed * Mischief.Speed)) + Mischief.DelaySeconds();
            if (cancellation.WaitHandle.WaitOne((int)Math.Ceiling(1000 * Math.Max(0, due - clock.Elapsed.TotalSeconds))))
            {
                yield break;
            }

            yield return Block(position, count);
        }
    }
}
