using EdgeGateway.Devices.Discovery;

namespace EdgeGateway.Devices.Tests.Discovery;

public sealed class DiscoveryTests : IDisposable
{
    private const string Hub = "devices/platform/soc/usb1", Dongle = "/dev/serial/by-id/usb-FTDI_FT231X_USB_UART_DM00-if00-port0";

    private readonly TempFolder root = new();
    private SystemFacts facts = new("edge", MayUse: _ => true, HasLibrary: _ => true, HasNetworkTime: true);

    public DiscoveryTests()
    {
        Write($"sys/{Hub}/idVendor", "1d6b");
        Link("sys/class/tty/tty0", "../../devices/virtual/tty/tty0");
        PlugIn(2, "0403:6015");
        Write($"sys/{Hub}/1-2/product", "FT231X USB UART");
        Write($"sys/{Hub}/1-2/1-2:1.0/driver/module", "");
        Link("sys/class/tty/ttyUSB0", $"../../{Hub}/1-2/1-2:1.0/ttyUSB0/tty/ttyUSB0");
        Write("sys/bus/usb-serial/devices/ttyUSB0/latency_timer", "1");
        Link(Dongle[1..], "../../ttyUSB0");
        PlugIn(3, "0547:1005");
        Write("sys/firmware/devicetree/base/model", "Raspberry Pi 4 Model B\0");
        Array.ForEach(["ttyUSB0", "spidev0.0", "gpiochip0", "i2c-1"], node => Write($"dev/{node}", ""));
    }

    [Fact]
    public void Devices_are_named_by_what_stays_the_same_and_every_source_offered_is_understood()
    {
        PlugIn(4, "1103:0021");
        PlugIn(5, "046d:c077");
        Write($"sys/{Hub}/1-6/idVendor", "2341");
        Link("sys/class/tty/ttyACM0", $"../../{Hub}/1-6/1-6:1.0/tty/ttyACM0");
        var devices = new DeviceScan(new(root.Path)).All();
        Assert.Equal(["/dev/ttyACM0", Dongle, "/dev/bus/usb/001/003", "/dev/bus/usb/001/004", "/dev/spidev0.0", "/dev/gpiochip0", "/dev/i2c-1"], devices.Select(device => device.Path));
        Assert.Equal([$"cyton:{Dongle}"], devices[1].Sources);
        Assert.Contains("TriggerBox", devices[3].Description);
        Assert.All(devices.SelectMany(device => device.Sources), source => Assert.StartsWith(SourceSpec.Parse(source, Sources.Kinds).Kind.Name, source));
    }

    [Fact]
    public void A_sound_board_has_no_findings_and_nor_has_a_system_without_sys()
    {
        Assert.Empty(Examine());
        Assert.Empty(new Doctor(new(root["nothing"]), facts).Examine());
    }

    [Fact]
    public void A_slow_latency_timer_is_named_with_its_rule()
    {
        Write("sys/bus/usb-serial/devices/ttyUSB0/latency_timer", "16");
        AssertFinding("is 16 ms", """ATTR{latency_timer}="1""");
    }

    [Theory]
    [InlineData("/dev/ttyUSB0", "usermod -aG dialout edge")]
    [InlineData("/dev/spidev0.0", "usermod -aG spi edge")]
    [InlineData("/dev/bus/usb/001/003", """ATTR{idVendor}=="0547", ATTR{idProduct}=="1005""")]
    public void A_forbidden_device_is_named_with_its_group(string node, string fix)
    {
        facts = facts with { MayUse = path => path != node };
        AssertFinding($"may not use {node}", fix);
    }

    [Theory]
    [InlineData("dev/spidev0.0", "SPI is switched off", "do_spi 0")]
    [InlineData("dev/i2c-1", "I2C is switched off", "do_i2c 0")]
    [InlineData("dev/bus/usb/001/003", "is missing", "--device")]
    public void What_is_absent_is_named(string file, string text, string fix)
    {
        File.Delete(root[file]);
        AssertFinding(text, fix);
    }

    [Fact]
    public void A_BioSemi_needs_libusb()
    {
        facts = facts with { HasLibrary = _ => false };
        AssertFinding("libusb is missing", "apt-get install");
    }

    [Fact]
    public void An_adapter_needs_its_driver()
    {
        PlugIn(4, "0403:6001");
        AssertFinding("port 1-4 has no driver", "modprobe");
    }

    [Fact]
    public void A_clock_chip_counts_only_if_it_is_set()
    {
        facts = facts with { HasNetworkTime = false };
        Write("sys/class/rtc/rtc0/since_epoch", "42");
        AssertFinding("no network time", "DS3231");
        Write("sys/class/rtc/rtc0/since_epoch", "1800000000");
        Assert.Empty(Examine());
    }

    public void Dispose() => root.Dispose();

    private IReadOnlyList<Finding> Examine() => new Doctor(new(root.Path), facts).Examine();

    private void AssertFinding(string text, string fix)
    {
        var finding = Assert.Single(Examine());
        Assert.Contains(text, finding.Text);
        Assert.Contains(fix, finding.Fix);
    }

    private void PlugIn(int port, string id)
    {
        (string, string)[] attributes = [("idVendor", id[..4]), ("idProduct", id[5..]), ("busnum", "1"), ("devnum", $"{port}")];
        Array.ForEach(attributes, attribute => Write($"sys/{Hub}/1-{port}/{attribute.Item1}", attribute.Item2));
        Link($"sys/bus/usb/devices/1-{port}", $"../../../{Hub}/1-{port}");
        Write($"dev/bus/usb/001/{port:000}", "");
    }

    private void Write(string path, string text) => File.WriteAllText(Prepared(path), text + "\n");

    private void Link(string path, string target) => File.CreateSymbolicLink(Prepared(path), target);

    private string Prepared(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(root[path])!);
        return root[path];
    }
}
