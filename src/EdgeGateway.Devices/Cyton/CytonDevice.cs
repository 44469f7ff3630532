using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Serial;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Devices.Cyton;

/// <summary>An OpenBCI Cyton behind its radio dongle. Each connection resets the board and sets it up anew.</summary>
internal sealed class CytonDevice : IDevice
{
    private readonly SourceSpec spec;
    private readonly TimeProvider time;
    private readonly SerialAddress address;
    private readonly string daisy;
    private readonly int? radioChannel;

    public CytonDevice(SourceSpec spec, SourceOptions options)
    {
        (this.spec, time, address) = (spec, options.Time, new(spec.Target));
        daisy = spec.Choice("daisy", "auto", "yes", "no");
        radioChannel = spec.Values["radio"] == "keep" ? null : spec.WholeNumber("radio", 1, 25);

        // Bad options are refused before the board is touched.
        _ = new CytonSettings(spec, daisy == "no" ? BoardChannels : DaisyChannels);
    }

    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        SourceKind.OfDevice("cyton", "OpenBCI Cyton, with or without a Daisy", (spec, options) => new CytonDevice(spec, options)) with
        {
            Target = "PORT",
            Options = [("gain", "24"), ChannelNames.Option, ("daisy", "auto"), ("radio", "keep")],
        },
    ];

    public IDriver Connect(CancellationToken cancellation)
    {
        var connection = address.Open(Baud, time);
        try
        {
            var console = new CytonConsole(connection.Line);
            return new CytonDriver(connection, console, SetUp(console, cancellation), time);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
    }

    private CytonSettings SetUp(CytonConsole console, CancellationToken cancellation)
    {
        if (radioChannel is { } radio)
        {
            console.Tune(radio, cancellation);
        }

        var hasDaisy = console.Greet(cancellation);
        if (hasDaisy && daisy == "no")
        {
            console.Ask(RemoveDaisy, cancellation);
        }
        else if (!hasDaisy && daisy == "yes" && !console.Ask(AttachDaisy, cancellation).Contains($"{DaisyChannels}{EndOfReply}"))
        {
            throw new IOException($"The Cyton on {spec.Target} has no Daisy. Seat the Daisy firmly, or leave out daisy=yes.");
        }

        var settings = new CytonSettings(spec, daisy == "yes" || (daisy == "auto" && hasDaisy) ? DaisyChannels : BoardChannels);
        console.Ask(Defaults, cancellation);
        foreach (var (channel, gain) in settings.Gains.Index().Where(entry => entry.Item != DefaultGain))
        {
            console.Ask(SetGain(channel, gain), cancellation);
        }

        return settings;
    }
}
