using System.Globalization;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Ads1299;

/// <summary>The wires of one chip, or of one chain.</summary>
/// <param name="SelectLine">A chip select that software must drive.</param>
internal sealed record Ads1299Port(string Spi, int ReadyLine, int? SelectLine = null);

/// <param name="Names">Of all channels, which the ports share evenly.</param>
internal sealed record Ads1299Settings(string Model, IReadOnlyList<Ads1299Port> Ports, IReadOnlyList<string> Names, int RateHz, int Gain, int SpiHertz)
{
    private const double ReferenceMicrovolts = 4.5e6;

    /// <summary>Both in the order of their codes.</summary>
    private static readonly int[] Rates = [16000, 8000, 4000, 2000, 1000, 500, 250], Gains = [1, 2, 4, 6, 8, 12, 24];

    public static IReadOnlyList<(string Key, string Default)> Options { get; } = [("rate", "250"), ("gain", "24"), ("names", "numbered"), ("leadoff", "yes"), ("mhz", "2")];

    public bool WatchesLeads { get; init; }

    /// <summary>The first chip of a chain clocks the others.</summary>
    public bool SendsClock { get; init; }

    public int PortChannels => Names.Count / Ports.Count;

    public int FrameBytes => PortChannels / Ads1299Frame.ChipChannels * Ads1299Frame.ChipBytes;

    public static Ads1299Settings From(SourceSpec spec, string model, int channels, params Ads1299Port[] ports)
    {
        var names = spec.Values["names"] == "numbered" ? [.. Enumerable.Range(1, channels).Select(number => $"Ch{number}")] : spec.List("names");
        if (names.Length != channels || names.Distinct(StringComparer.OrdinalIgnoreCase).Count() != channels)
        {
            throw spec.BadValue("names", $"{channels} different names joined by +");
        }

        var settings = new Ads1299Settings(model, ports, names, OneOf(spec, "rate", Rates), OneOf(spec, "gain", Gains), (int)(spec.Number("mhz", 0.1, 20) * 1e6))
        {
            WatchesLeads = spec.Flag("leadoff"),
        };

        // The other half of the time is for the kernel to wake the reader.
        var leastMegahertz = 2 * 8e-6 * settings.FrameBytes * ports.Length * settings.RateHz;
        return settings.SpiHertz >= leastMegahertz * 1e6 ? settings
            : throw new UsageException($"{channels} channels at {settings.RateHz} Hz need an SPI clock of {Math.Ceiling(leastMegahertz)} MHz. Raise mhz (up to 20), or lower the rate.");
    }

    public static int OneOf(SourceSpec spec, string key, params int[] choices) =>
        int.Parse(spec.Choice(key, [.. choices.Order().Select(choice => $"{choice}")]), CultureInfo.InvariantCulture);

    public StreamLayout Layout() => new(RateHz, SampleType.Integer, [.. Names.Select((name, order) =>
        new Channel(name, Units.Microvolt, ReferenceMicrovolts / Gain / RawRange.Signed(24).Max) { Kind = ChannelKind.Eeg, Range = RawRange.Signed(24), Order = order })]);

    /// <summary>The registers that are set once. Writing the first of them restarts the conversions.</summary>
    public (Register Register, int Value)[] SetUp()
    {
        const int Config1 = 0x90, ClockOut = 0x20, InternalTestSignal = 0xD0, ReferenceAndBias = 0xEC, CommonReference = 0x20, Comparators = 0x02;
        return
        [
            (Register.Config1, Config1 | (SendsClock ? ClockOut : 0) | Array.IndexOf(Rates, RateHz)),
            (Register.Config2, InternalTestSignal),
            (Register.Config3, ReferenceAndBias),
            (Register.Misc1, CommonReference),
            (Register.Config4, WatchesLeads ? Comparators : 0),
        ];
    }

    public int ChannelSetting(bool isTestSignal) => (Array.IndexOf(Gains, Gain) << 4) | (isTestSignal ? 5 : 0);
}
