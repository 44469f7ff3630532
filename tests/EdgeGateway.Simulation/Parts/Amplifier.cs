using EdgeGateway.Signals;

namespace EdgeGateway.Simulation.Parts;

/// <summary>
/// Samples for ever, whether or not anyone listens. A sample's first channel holds its serial number and the others
/// noise that follows from it, so any sample in the archive tells when it was taken and what it must be.
/// </summary>
internal sealed class Amplifier(Scenario scenario)
{
    public static int ValueOf(long serial, int channel) => channel == 0 ? (int)serial : (int)((ulong)((serial * 16) + channel) * 0x9E3779B97F4A7C15 >> 32);

    /// <summary>The number of samples taken by then.</summary>
    public long SerialAt(int stream, double time) => (long)(time * RateOf(stream));

    public double TimeOf(int stream, long serial) => (serial + 1) / RateOf(stream);

    public SampleBlock Take(int stream, long first, int count)
    {
        var block = new SampleBlock(stream, scenario.Header.Streams[stream]).Reset(0, count);
        for (var channel = 0; channel < block.Layout.Channels.Count; channel++)
        {
            for (var i = 0; i < count; i++)
            {
                block.Row(channel)[i] = ValueOf(first + i, channel);
            }
        }

        return block;
    }

    private double RateOf(int stream) => scenario.Header.Streams[stream].RateHz * scenario.AmplifierSpeed;
}
