using EdgeGateway.Linux;

namespace EdgeGateway.Devices.BioSemi;

/// <summary>Finds one USB receiver, and from then on only that one: another may carry another person's EEG.</summary>
/// <param name="wanted">A port, a serial number or <see cref="Any"/>.</param>
internal sealed class ReceiverFinder(string wanted, string folder = UsbDevice.Folder)
{
    public const string Any = "any";
    public const int Vendor = 0x0547, Product = 0x1005;

    private UsbDevice? known;

    public UsbDevice Find()
    {
        var present = UsbDevice.Find(Vendor, Product, folder);
        var matches = present.FindAll(device => known is null ? wanted == Any || wanted == device.Port || wanted == device.Serial
            : device.Serial == known.Serial && (device.Port == known.Port || known.Serial is not null));
        var found = matches switch
        {
            [var only] => only,
            [] when known is not null => throw new IOException($"The BioSemi receiver is unplugged. Plug it into USB port {known.Port} again."),
            [] when present.Count == 0 => throw new IOException($"No BioSemi receiver (USB {Vendor:x4}:{Product:x4}) is plugged in."),
            _ => matches.Find(device => device.Port == known?.Port)
                ?? throw new IOException($"Choose a BioSemi receiver with {string.Join(" or ", present.Select(device => $"usb={device.Port}"))}."),
        };
        return known = found;
    }
}
