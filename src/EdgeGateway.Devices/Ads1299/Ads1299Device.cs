using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Ads1299;

/// <param name="time">The clock that stamps the edges.</param>
internal sealed class Ads1299Device(Ads1299Settings settings, Func<string, ISpi> openSpi, IGpio gpio, TimeProvider time) : IDevice
{
    private const byte SpiMode = 1;

    /// <summary>A command is lost unless the chip stays selected for four of its clocks.</summary>
    private const ushort HoldMicroseconds = 3;

    private static readonly Ads1299Port FirstChip = new("/dev/spidev0.0", ReadyLine: 26), SecondChip = new("/dev/spidev0.1", ReadyLine: 13, SelectLine: 19);

    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        Kind("pieeg", "a PiEEG hat with 8 channels"),
        Kind("pieeg16", "a PiEEG-16 hat"),
        Kind("ads1299", "an ADS1299, or a daisy chain of up to four", ("channels", "8"), ("spi", FirstChip.Spi), ("drdy", $"{FirstChip.ReadyLine}"), ("select", "none"), ("clockout", "no")),
    ];

    public static Ads1299Settings SettingsOf(SourceSpec spec) => spec.Kind.Name switch
    {
        "pieeg" => Ads1299Settings.From(spec, "PiEEG", 8, FirstChip),
        "pieeg16" => Ads1299Settings.From(spec, "PiEEG-16", 16, FirstChip, SecondChip),
        _ => Ads1299Settings.From(spec, "ADS1299", Ads1299Settings.OneOf(spec, "channels", 8, 16, 24, 32), PortOf(spec)) with { SendsClock = spec.Flag("clockout") },
    };

    public IDriver Connect(CancellationToken cancellation) => new Ads1299Driver(new(settings, openSpi, gpio, time), settings, time);

    public void Dispose()
    {
    }

    private static Ads1299Port PortOf(SourceSpec spec) =>
        new(spec.Values["spi"], spec.WholeNumber("drdy", 0, 511), spec.Values["select"] == "none" ? null : spec.WholeNumber("select", 0, 511));

    private static SourceKind Kind(string name, string summary, params (string, string)[] options) =>
        SourceKind.OfDevice(name, $"{summary}; on battery only", Open) with { Options = [.. options, .. Ads1299Settings.Options, ("chip", GpioChip.Header)], IsBatteryOnly = true };

    private static Ads1299Device Open(SourceSpec spec, SourceOptions options) =>
        new(SettingsOf(spec), path => new SpiDevice(path, SpiMode, HoldMicroseconds), new GpioChip(spec.Values["chip"]), options.Time);
}
