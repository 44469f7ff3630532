using System.Globalization;

namespace EdgeGateway.Linux;

/// <summary>A device on the USB, as sysfs shows it to any user.</summary>
/// <param name="Port">The path through the hubs, such as 1-1.4, which stays when the device is plugged in again.</param>
internal sealed record UsbDevice(string Port, string? Serial, int Bus, int Address)
{
    public const string Folder = "/sys/bus/usb/devices";

    public static List<UsbDevice> Find(int vendor, int product, string folder = Folder)
    {
        var found = new List<UsbDevice>();
        foreach (var path in Directory.Exists(folder) ? Directory.GetDirectories(folder) : [])
        {
            if (Attribute(path, "idVendor") == $"{vendor:x4}" && Attribute(path, "idProduct") == $"{product:x4}"
                && int.TryParse(Attribute(path, "busnum"), CultureInfo.InvariantCulture, out var bus)
                && int.TryParse(Attribute(path, "devnum"), CultureInfo.InvariantCulture, out var address))
            {
                found.Add(new(Path.GetFileName(path), Attribute(path, "serial"), bus, address));
            }
        }

        return [.. found.OrderBy(device => device.Port, StringComparer.Ordinal)];
    }

    private static string? Attribute(string device, string name)
    {
        try
        {
            var path = Path.Combine(device, name);
            return File.Exists(path) && File.ReadAllText(path).Trim() is { Length: > 0 } text ? text : null;
        }
        catch (IOException)
        {
            // It was unplugged this instant.
            return null;
        }
    }
}
