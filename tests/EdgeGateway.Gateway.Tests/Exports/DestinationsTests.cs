using EdgeGateway.Gateway.Exports;

namespace EdgeGateway.Gateway.Tests.Exports;

public sealed class DestinationsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_stick_is_a_writable_removable_disk_that_holds_neither_the_system_nor_the_data()
    {
        Mount("8:2", "usb1/1-1/block/sda/sda2", "/");
        Mount("8:1", "usb1/1-1/block/sda/sda1", folder["boot"]);
        Mount("8:17", "usb1/1-2/block/sdb/sdb1", folder["data"]);
        Mount("8:33", "usb1/1-3/block/sdc/sdc1", folder["MY STICK"]);
        Mount("8:49", "usb1/1-4/block/sdd/sdd1", folder["locked"], "ro,relatime");
        Mount("259:1", "pci0/nvme/nvme0n1/nvme0n1p1", folder["internal"]);

        var found = new Destinations(folder["data"], [Directory.CreateDirectory(folder["data/out"]).FullName, folder["absent"]], folder.Path).Find();

        Assert.Equal([(folder["MY STICK"], false), (folder["data/out"], true)], found.Select(destination => (destination.Folder, destination.OnCard)));
    }

    private void Mount(string device, string partition, string at, string options = "rw,relatime")
    {
        Array.ForEach([at, folder["proc/self"], folder["sys/dev/block"], folder[$"sys/devices/{partition}"]], path => Directory.CreateDirectory(path));
        File.WriteAllText(folder[$"sys/devices/{partition}/partition"], "1\n");
        Directory.CreateSymbolicLink(folder[$"sys/dev/block/{device}"], $"../../devices/{partition}");
        File.AppendAllText(folder["proc/self/mountinfo"], $"30 1 {device} / {at.Replace(" ", @"\040", StringComparison.Ordinal)} {options} shared:1 - vfat /dev/x rw\n");
    }
}
