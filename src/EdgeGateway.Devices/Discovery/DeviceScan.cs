namespace EdgeGateway.Devices.Discovery;

internal enum DeviceLink
{
    Serial,
    Usb,
    Spi,
    Gpio,
    I2c,
}

/// <param name="Path">The name that stays the same after an unplugging, where there is one.</param>
/// <param name="Node">The device file.</param>
internal sealed record FoundDevice(DeviceLink Link, string Path, string Node, string Description)
{
    public string? UsbId { get; init; }

    /// <summary>What to give to --source. Several are guesses, since no port is asked.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    /// <summary>What to give to --trigger.</summary>
    public string? Trigger { get; init; }
}

/// <summary>Finds what is plugged in, from names and USB ids alone.</summary>
internal sealed class DeviceScan(SystemTree tree)
{
    public const string BioSemi = "0547:1005", TriggerBox = "1103:0021";

    private const string Ft231X = "0403:6015", Ft232R = "0403:6001", BrainProducts = "1103:";

    public IReadOnlyList<FoundDevice> All() =>
    [
        .. tree.List("/sys/class/tty").Select(SerialPortOf).OfType<FoundDevice>(),
        .. tree.List("/sys/bus/usb/devices").Select(UsbDeviceOf).OfType<FoundDevice>(),
        .. tree.List("/dev", "spidev*").Select(node => new FoundDevice(DeviceLink.Spi, node, node, "SPI port; whether a hat is on it cannot be seen")
        {
            Sources = node == "/dev/spidev0.0" ? ["pieeg", "pieeg16", $"ads1299:spi={node}"] : [$"ads1299:spi={node}"],
        }),
        .. tree.List("/dev", "gpiochip*").Select(node => new FoundDevice(DeviceLink.Gpio, node, node, "GPIO chip") { Trigger = $"gpio:LINE,chip={Path.GetFileName(node)}" }),
        .. tree.List("/dev", "i2c-*").Select(node => new FoundDevice(DeviceLink.I2c, node, node, $"I2C bus, for i2c_bus = {node.Split('-')[^1]} in [box]")),
    ];

    private string? UsbIdOf(string folder) => tree.Text($"{folder}/idVendor") is { } vendor ? $"{vendor}:{tree.Text($"{folder}/idProduct")}" : null;

    private FoundDevice? SerialPortOf(string terminal)
    {
        var usb = tree.Target(terminal);
        while (usb is not null && UsbIdOf(usb) is null)
        {
            usb = Path.GetDirectoryName(usb);
        }

        if (usb is null)
        {
            return null;
        }

        var (id, node) = (UsbIdOf(usb)!, $"/dev/{Path.GetFileName(terminal)}");
        var path = tree.List("/dev/serial/by-id").Concat(tree.List("/dev/serial/by-path")).FirstOrDefault(link => tree.Target(link) == node) ?? node;
        (string Guess, string[] Kinds) guess = id switch
        {
            Ft231X => ("perhaps an OpenBCI dongle", ["cyton"]),
            Ft232R => ("perhaps an Olimex EEG-SMT", ["modulareeg"]),
            _ when id.StartsWith(BrainProducts, StringComparison.Ordinal) => ("perhaps a TriggerBox", []),
            _ => ("a serial port", ["modulareeg", "olimex"]),
        };
        return new(DeviceLink.Serial, path, node, $"{tree.Text($"{usb}/product") ?? "USB device"}, {guess.Guess}")
        {
            UsbId = id,
            Sources = [.. guess.Kinds.Select(kind => $"{kind}:{path}")],
            Trigger = guess.Kinds is [] ? $"serial:{path},bytes=levels" : $"serial:{path}",
        };
    }

    private FoundDevice? UsbDeviceOf(string folder)
    {
        var (id, node) = (UsbIdOf(folder), $"/dev/bus/usb/{tree.Number($"{folder}/busnum"):000}/{tree.Number($"{folder}/devnum"):000}");
        return id switch
        {
            BioSemi => new(DeviceLink.Usb, node, node, "BioSemi USB receiver") { UsbId = id, Sources = ["biosemi"] },
            TriggerBox => new(DeviceLink.Usb, node, node, "Brain Products TriggerBox rev. 02, which is not supported") { UsbId = id },
            _ => null,
        };
    }
}
