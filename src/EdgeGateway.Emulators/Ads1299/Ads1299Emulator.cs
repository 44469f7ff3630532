using System.Globalization;
using EdgeGateway.Devices;
using EdgeGateway.Devices.Ads1299;
using EdgeGateway.Devices.Live;

namespace EdgeGateway.Emulators.Ads1299;

/// <summary>A board of ADS1299s, in place of spidev and the GPIO chip. It runs on the driver's thread.</summary>
internal sealed class Ads1299Emulator : IEmulator
{
    private static readonly string[] Passed = ["rate", "gain", "names", "leadoff", "mhz"];

    private readonly Mischief mischief;
    private readonly Ads1299Settings settings;

    public Ads1299Emulator(SourceSpec spec)
    {
        var board = spec.Choice("board", "ads1299", "pieeg", "pieeg16");
        var options = (board == "ads1299" ? Passed.Append("channels") : Passed).Select(key => $"{key}={spec.Values[key]}");
        settings = Ads1299Device.SettingsOf(SourceSpec.Parse($"{board}:{string.Join(',', options)}", Ads1299Device.Kinds).Spec);
        mischief = new(spec);
        Scalp = new(Electrodes(spec, settings.Names.Count), settings.RateHz, mischief.Seed);
        var skew = spec.Number("skew", -20_000, 20_000) * 1e-6;
        Chains = [.. settings.Ports.Select((_, port) => new ChainModel(
            [.. Enumerable.Range(0, settings.PortChannels / 8).Select(chip => new ChipModel(Scalp, (port * settings.PortChannels) + (8 * chip)))],
            mischief.Speed + (port * skew)))];
    }

    public static EmulatorKind Kind { get; } = new("ads1299", "an ADS1299 chain or a PiEEG hat", spec => new Ads1299Emulator(spec))
    {
        Options = [("board", "ads1299"), ("channels", "8"), .. Ads1299Settings.Options, ("kiloohms", "5"), ("skew", "0"), .. Mischief.Options],
    };

    public string? Source => null;

    public Scalp Scalp { get; }

    public IReadOnlyList<ChainModel> Chains { get; }

    /// <summary>Lets the source's clock pass.</summary>
    public Action<TimeSpan> Sleep { get; init; } = Thread.Sleep;

    public IDevice OpenDevice(SourceOptions options)
    {
        var board = new BoardModel([.. settings.Ports.Zip(Chains)], mischief, options.Time, Sleep);
        return new Ads1299Device(settings, board.OpenSpi, board, board);
    }

    public void Run(CancellationToken cancellation) => cancellation.WaitHandle.WaitOne();

    public void Dispose()
    {
    }

    /// <summary>A list that is too short is repeated.</summary>
    private static double?[] Electrodes(SourceSpec spec, int channels)
    {
        var bad = spec.BadValue("kiloohms", "numbers from 0 to 10000, or off, joined by +");
        double?[] given = [.. spec.List("kiloohms").Select(text =>
            text == "off" ? (double?)null : double.TryParse(text, CultureInfo.InvariantCulture, out var value) && value is >= 0 and <= 10_000 ? value : throw bad)];
        return given.Length > 0 ? [.. Enumerable.Range(0, channels).Select(channel => given[channel % given.Length])] : throw bad;
    }
}
