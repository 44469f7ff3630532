using System.Buffers.Binary;
using EdgeGateway.Devices;
using EdgeGateway.Emulators.Serial;
using static EdgeGateway.Devices.ModularEeg.P2Decoder;

namespace EdgeGateway.Emulators.ModularEeg;

/// <summary>What a ModularEEG samples and sends: EEG, and a switch that is pressed for a quarter of every other second.</summary>
internal sealed class P2Board
{
    private const double MicrovoltsPerCount = 0.5;

    private readonly Scalp scalp;
    private readonly double[] offsets;

    public P2Board(SourceSpec spec)
    {
        RateHz = spec.Number("rate", 16, 677);
        scalp = new(Channels, RateHz, spec.WholeNumber("seed", 0, int.MaxValue), spec.Number("mains", 40, 70));

        // The inputs are AC-coupled.
        offsets = [.. Enumerable.Range(0, Channels).Select(channel => Enumerable.Range(0, 32).Average(sample => scalp.Microvolts(sample, channel)))];
    }

    public double RateHz { get; }

    /// <param name="row">A channel, or after them the switches.</param>
    public int Word(long sample, int row) => row == Channels
        ? sample / RateHz % 2 is >= 1 and < 1.25 ? 1 : 0
        : Math.Clamp(Midpoint + (int)Math.Round((scalp.Microvolts(sample, row) - offsets[row]) / MicrovoltsPerCount), 0, MaxCount);

    public void Write(long sample, Span<byte> packet)
    {
        Header.CopyTo(packet);
        (packet[CounterOffset], packet[^1]) = ((byte)sample, (byte)Word(sample, Channels));
        for (var channel = 0; channel < Channels; channel++)
        {
            BinaryPrimitives.WriteUInt16BigEndian(packet[(SamplesOffset + (2 * channel))..], (ushort)Word(sample, channel));
        }
    }
}
