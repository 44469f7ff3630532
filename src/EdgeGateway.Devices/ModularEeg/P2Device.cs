using System.Globalization;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.ModularEeg;

/// <summary>A board that speaks ModularEEG's packet format 2. It takes no commands and says nothing of itself, so the user does.</summary>
internal sealed class P2Device : IDevice
{
    private const string Status = "Status";
    private const int BitsPerPacket = 10 * P2Decoder.PacketLength;

    private readonly SerialAddress address;
    private readonly TimeProvider time;
    private readonly int baud;
    private readonly DeviceTraits traits;

    public P2Device(SourceSpec spec, SourceOptions options, string model, ChannelKind kind)
    {
        (address, time) = (new(spec.Target), options.Time);
        baud = int.Parse(spec.Choice("baud", "9600", "19200", "38400", "57600", "115200", "230400"), CultureInfo.InvariantCulture);
        traits = new(model) { CounterPeriod = PacketFramer.CounterPeriod };
        double? scale = spec.Values["microvolts"] == "unknown" ? null : spec.Number("microvolts", 0.001, 10_000);
        var inputs = ChannelNames.Read(spec, spec.WholeNumber("channels", 1, P2Decoder.Channels), Status).Select(name =>
            new Channel(name, scale is null ? "counts" : Units.Microvolt, scale ?? 1, -P2Decoder.Midpoint * scale ?? 0) { Kind = kind, Range = new(0, P2Decoder.MaxCount) });
        var switches = new Channel(Status, "", 1) { Kind = ChannelKind.Status, Range = new(0, byte.MaxValue) };
        Layout = new(spec.Number("rate", 16, baud / BitsPerPacket), SampleType.Integer, [.. inputs.Append(switches).Select((channel, order) => channel with { Order = order })]);
    }

    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        Describe("modulareeg", "OpenEEG ModularEEG", ChannelKind.Eeg),
        Describe("olimex", "Olimex EKG/EMG shield", ChannelKind.Ecg) with { IsBatteryOnly = true },
    ];

    public StreamLayout Layout { get; }

    public IDriver Connect(CancellationToken cancellation) => new P2Driver(address.Open(baud, time), Layout, traits);

    public void Dispose()
    {
    }

    private static SourceKind Describe(string name, string model, ChannelKind kind) =>
        SourceKind.OfDevice(name, $"{model}, packet format 2", (spec, options) => new P2Device(spec, options, model, kind)) with
        {
            Target = "PORT",
            Options = [("baud", "57600"), ("rate", "256"), ("channels", "6"), ChannelNames.Option, ("microvolts", "unknown")],
        };
}
