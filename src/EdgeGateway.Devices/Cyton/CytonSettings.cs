using System.Globalization;
using EdgeGateway.Devices.Impedance;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Signals;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Devices.Cyton;

/// <summary>What the user asked of a board with so many channels.</summary>
internal sealed class CytonSettings
{
    private static readonly string[] AxisNames = ["AccelX", "AccelY", "AccelZ"];

    public CytonSettings(SourceSpec spec, int channels)
    {
        Gains = ReadGains(spec, channels);
        var electrodes = ChannelNames.Read(spec, channels, AxisNames).Select((name, index) =>
            new Channel(name, Units.Microvolt, MicrovoltsPerCount(Gains[index])) { Kind = ChannelKind.Eeg, Range = RawRange.Signed(24) });
        var axes = AxisNames.Select(name => new Channel(name, "g", GravitiesPerCount) { Range = RawRange.Signed(16) });
        Layout = new((double)PacketsPerSecond / PacketsPerSample, SampleType.Integer, [.. electrodes.Concat(axes).Select((channel, order) => channel with { Order = order })]);

        // With a Daisy, each value is the mean of two conversions.
        Current = new([.. Enumerable.Range(0, channels)], TestNanoamperes, TestHz, SeriesKiloohms) { Response = HasDaisy ? double.CosPi(TestHz / PacketsPerSecond) : 1 };
    }

    public IReadOnlyList<int> Gains { get; }

    public StreamLayout Layout { get; }

    public TestCurrent Current { get; }

    public bool HasDaisy => Gains.Count == DaisyChannels;

    public int PacketsPerSample => Gains.Count / BoardChannels;

    private static int[] ReadGains(SourceSpec spec, int channels)
    {
        int[] given = [.. spec.List("gain").Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out var gain) ? gain : 0)];
        return given.Length is 0 || given.Length > channels || !given.All(CytonProtocol.Gains.Contains)
            ? throw spec.BadValue("gain", $"one of {string.Join(", ", CytonProtocol.Gains)}, or up to {channels} of them joined by +")
            : [.. Enumerable.Range(0, channels).Select(index => given.Length == 1 ? given[0] : index < given.Length ? given[index] : DefaultGain)];
    }
}
