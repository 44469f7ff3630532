namespace EdgeGateway.Devices.Discovery;

/// <param name="IsProblem">Otherwise it is a hint, which matters only for hardware that cannot be seen from here.</param>
internal sealed record Finding(bool IsProblem, string Text, string Fix);

/// <summary>What the doctor must know that no file in /sys tells.</summary>
/// <param name="MayUse">Whether this user may read and write a device file.</param>
internal sealed record SystemFacts(string User, Func<string, bool> MayUse, Func<string, bool> HasLibrary, bool HasNetworkTime);

/// <summary>Names what would spoil a recording, and its fix. It changes nothing.</summary>
internal sealed class Doctor(SystemTree tree, SystemFacts facts)
{
    private const string Rules = "/etc/udev/rules.d/70-edge-gateway.rules";

    public IReadOnlyList<Finding> Examine()
    {
        var devices = new DeviceScan(tree).All();
        return [.. devices.SelectMany(Of).Concat(OfDrivers()).Concat(OfBoard(devices)).Concat(OfClock()).OrderByDescending(finding => finding.IsProblem)];
    }

    private static string Rule(string rule) => $"Add this line to {Rules}, and plug the device in again:\n{rule}";

    private IEnumerable<Finding> Of(FoundDevice device)
    {
        if (device.UsbId == DeviceScan.TriggerBox && device.Link == DeviceLink.Usb)
        {
            yield return new(IsProblem: false, "A TriggerBox rev. 02 has no serial port on Linux.", "Wire its lines to GPIO or to the amplifier's port.");
            yield break;
        }

        if (!tree.Exists(device.Node))
        {
            yield return new(IsProblem: true, $"The kernel knows {device.Description}, but {device.Node} is missing.", $"In a container, pass it in: --device {device.Node}");
        }
        else if (!facts.MayUse(device.Node))
        {
            yield return Forbidden(device);
        }

        if (tree.Number($"/sys/bus/usb-serial/devices/{Path.GetFileName(device.Node)}/latency_timer") is > 1 and var latency)
        {
            yield return new(
                IsProblem: true,
                $"The FTDI latency timer of {device.Node} is {latency} ms, so samples and triggers come in bursts.",
                Rule("""ACTION=="add", SUBSYSTEM=="usb-serial", DRIVER=="ftdi_sio", ATTR{latency_timer}="1" """.TrimEnd()));
        }

        if (device.Link == DeviceLink.Serial && device.Path == device.Node)
        {
            yield return new(IsProblem: false, $"{device.Node} has no name in /dev/serial, and may come back under another after an unplugging.", "Install udev; in a container, also mount /dev/serial.");
        }

        if (device.UsbId == DeviceScan.BioSemi && !facts.HasLibrary("libusb-1.0.so.0"))
        {
            yield return new(IsProblem: true, "libusb is missing, which the BioSemi receiver needs.", "sudo apt-get install libusb-1.0-0");
        }
    }

    private Finding Forbidden(FoundDevice device)
    {
        var group = device.Link switch { DeviceLink.Serial => "dialout", DeviceLink.Usb => "plugdev", var link => link.ToString().ToLowerInvariant() };
        var join = $"sudo usermod -aG {group} {facts.User}, and log in again.";

        // Most computers have GPIO chips and I2C buses that are nobody's business.
        return new(
            IsProblem: device.Link is not (DeviceLink.Gpio or DeviceLink.I2c),
            $"User {facts.User} may not use {device.Node}.",
            device is { Link: DeviceLink.Usb, UsbId: { } id }
                ? $"{join} {Rule($$"""SUBSYSTEM=="usb", ATTR{idVendor}=="{{id[..4]}}", ATTR{idProduct}=="{{id[5..]}}", GROUP="{{group}}", MODE="0660" """.TrimEnd())}"
                : join);
    }

    private IEnumerable<Finding> OfDrivers() =>
        from usb in tree.List("/sys/bus/usb/devices")
        where tree.Text($"{usb}/idVendor") == "0403" && !tree.List(usb, "*:*").Any(part => tree.Exists($"{part}/driver"))
        select new Finding(IsProblem: true, $"The FTDI adapter at USB port {Path.GetFileName(usb)} has no driver, and so no serial port.", "sudo modprobe ftdi_sio");

    private IEnumerable<Finding> OfBoard(IReadOnlyList<FoundDevice> devices)
    {
        if (tree.Text("/sys/firmware/devicetree/base/model")?.StartsWith("Raspberry Pi", StringComparison.Ordinal) != true)
        {
            yield break;
        }

        if (!devices.Any(device => device.Node.StartsWith("/dev/spidev0.", StringComparison.Ordinal)))
        {
            yield return new(IsProblem: false, "SPI is switched off. An ADS1299 hat needs it.", "sudo raspi-config nonint do_spi 0, and restart.");
        }

        if (!tree.Exists("/dev/i2c-1"))
        {
            yield return new(IsProblem: false, "I2C is switched off. A clock chip, a battery gauge and a display need it.", "sudo raspi-config nonint do_i2c 0, and restart.");
        }

        if (tree.List("/sys/class/hwmon").Any(sensor => tree.Text($"{sensor}/name") == "rpi_volt" && tree.Number($"{sensor}/in0_lcrit_alarm") > 0))
        {
            yield return new(IsProblem: true, "The supply voltage is too low, which resets USB devices and can damage the card.", "Use a stronger battery, or a shorter and thicker cable.");
        }
    }

    private IEnumerable<Finding> OfClock()
    {
        // A Raspberry Pi 5 has a clock even without a coin cell, and it then begins in 1970.
        if (!facts.HasNetworkTime && !tree.List("/sys/class/rtc").Any(clock => tree.Number($"{clock}/since_epoch") > new DateTimeOffset(2026, 1, 1, 0, 0, 0, default).ToUnixTimeSeconds()))
        {
            yield return new(
                IsProblem: true,
                "There is no network time, and the kernel knows no clock chip that is set. A gap across a power cut then has no known length.",
                """Run sudo timedatectl set-ntp true, or fit a DS3231 and set clock = "ds3231" in [box]. One that is set up there cannot be seen from here.""");
        }
    }
}
