using System.Globalization;
using EdgeGateway.Devices;
using EdgeGateway.Emulators.Serial;
using EdgeGateway.Signals;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Emulators.Cyton;

/// <summary>The analogue side of a Cyton: electrodes, test current, test signal and converters.</summary>
internal sealed class CytonInputs
{
    private const double TestSignalMicrovolts = 1875, TestSignalHz = 2.048e6 / (1 << 21);

    private static readonly RawRange Range = RawRange.Signed(24);

    private readonly Scalp scalp;

    /// <summary>A short list repeats. Null is an electrode that is off.</summary>
    private readonly double?[] kiloohms;

    public CytonInputs(SourceSpec spec, int channels)
    {
        scalp = new(channels, PacketsPerSecond, spec.WholeNumber("seed", 0, int.MaxValue), spec.Number("mains", 40, 70));
        kiloohms = [.. spec.List("kiloohms").DefaultIfEmpty("").Select(text => text == "off" ? (double?)null
            : double.TryParse(text, CultureInfo.InvariantCulture, out var value) && value is >= 0 and <= 100_000 ? value
            : throw spec.BadValue("kiloohms", "numbers from 0 to 100000 or 'off', joined by +"))];
        Settings = new ChannelSetting[channels];
        Reset();
    }

    public ChannelSetting[] Settings { get; }

    public void Reset() => Array.Fill(Settings, new(DefaultGain, Input.Electrode, HasCurrent: false));

    public int Convert(long conversion, int channel)
    {
        var (setting, seconds) = (Settings[channel], (double)conversion / PacketsPerSecond);
        var microvolts = setting.Input switch
        {
            Input.TestSignal => seconds * TestSignalHz % 1 < 0.5 ? TestSignalMicrovolts : -TestSignalMicrovolts,
            Input.Electrode when kiloohms[channel % kiloohms.Length] is { } electrode => scalp.Microvolts(conversion, channel)
                + (setting.HasCurrent ? TestNanoamperes * (electrode + SeriesKiloohms) * Math.Sin((2 * Math.PI * TestHz * seconds) + channel) : 0),
            Input.Electrode => double.PositiveInfinity,
            _ => 0,
        };
        return (int)Math.Clamp(Math.Round(microvolts / MicrovoltsPerCount(setting.Gain)), Range.Min, Range.Max);
    }
}

internal readonly record struct ChannelSetting(int Gain, Input Input, bool HasCurrent);

/// <summary>By the codes of the x command.</summary>
internal enum Input
{
    Electrode = 0,
    Shorted = 1,
    TestSignal = 5,
}
