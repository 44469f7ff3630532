using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Devices.BioSemi;

internal sealed class BioSemiDevice(Func<IBulkPipe> openPipe, BioSemiSettings settings, TimeProvider time) : IDevice
{
    private const byte OutEndpoint = 0x01, InEndpoint = 0x82;

    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        SourceKind.OfDevice("biosemi", "a BioSemi ActiveTwo on its USB receiver", Open) with { Options = [.. BioSemiSettings.Options, ("usb", ReceiverFinder.Any)] },
    ];

    public IDriver Connect(CancellationToken cancellation) => BioSemiDriver.Open(openPipe(), settings, time, cancellation);

    public void Dispose()
    {
    }

    private static BioSemiDevice Open(SourceSpec spec, SourceOptions options)
    {
        var finder = new ReceiverFinder(spec.Values["usb"]);
        return new(() => new UsbBulkPipe(finder.Find(), OutEndpoint, InEndpoint), BioSemiSettings.From(spec), options.Time);
    }
}
