using EdgeGateway.Devices.BioSemi;

namespace EdgeGateway.Devices.Tests.BioSemi;

public sealed class ReceiverFinderTests : IDisposable
{
    private readonly TempFolder sysfs = new();

    [Fact]
    public void A_receiver_without_a_serial_number_is_looked_for_on_its_port_only()
    {
        var finder = new ReceiverFinder(ReceiverFinder.Any, sysfs.Path);
        Plug("1-1", address: 2);
        finder.Find();
        Directory.Move(sysfs["1-1"], sysfs["1-2"]);
        Assert.Contains("USB port 1-1", Assert.Throws<IOException>(finder.Find).Message);

        Plug("1-1", address: 5);
        Assert.Equal(5, finder.Find().Address);
    }

    [Fact]
    public void A_receiver_with_a_serial_number_is_followed_to_another_port()
    {
        var finder = new ReceiverFinder("B", sysfs.Path);
        Plug("1-1", address: 2, serial: "B");
        finder.Find();
        Plug("1-1", address: 3, serial: "A");
        Plug("1-2", address: 4, serial: "B");

        Assert.Equal("1-2", finder.Find().Port);
    }

    [Fact]
    public void Of_two_receivers_the_user_chooses()
    {
        Plug("1-1", address: 2);
        Plug("1-2", address: 3);

        Assert.Contains("usb=1-1 or usb=1-2", Assert.Throws<IOException>(new ReceiverFinder(ReceiverFinder.Any, sysfs.Path).Find).Message);
        Assert.Equal(3, new ReceiverFinder("1-2", sysfs.Path).Find().Address);
    }

    public void Dispose() => sysfs.Dispose();

    private void Plug(string port, int address, string serial = "")
    {
        Directory.CreateDirectory(sysfs[port]);
        foreach (var (name, value) in new[] { ("idVendor", "0547"), ("idProduct", "1005"), ("busnum", "1"), ("devnum", $"{address}"), ("serial", serial) })
        {
            File.WriteAllText(Path.Combine(sysfs[port], name), $"{value}\n");
        }
    }
}
