using EdgeGateway.Devices.Serial;
using EdgeGateway.Emulators;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Serial;

public sealed class SerialAddressTests : IDisposable
{
    private readonly TempFolder root = new();
    private readonly PseudoTerminal adapter = new();

    private string Timer => root[$"sys/bus/usb-serial/devices/{Path.GetFileName(adapter.Path)}/latency_timer"];

    public void Dispose()
    {
        adapter.Dispose();
        root.Dispose();
    }

    [Theory]
    [InlineData("by-id")]
    [InlineData("by-path")]
    public void An_adapter_is_found_again_under_another_number(string kind)
    {
        using var returned = new PseudoTerminal();
        var link = Path.Combine(Directory.CreateDirectory(root[$"dev/serial/{kind}"]).FullName, "usb-FTDI_DM00ABCD-if00-port0");
        File.CreateSymbolicLink(link, Path.GetRelativePath(Path.GetDirectoryName(link)!, adapter.Path));
        var address = new SerialAddress(adapter.Path, root.Path);
        Open(address).Dispose();

        // Its old number now belongs to another device.
        File.Delete(link);
        Assert.Contains("Plug the device in", Assert.Throws<IOException>(() => Open(address)).Message);
        File.CreateSymbolicLink(link, returned.Path);
        using var connection = Open(address);
        connection.Line.Write("v"u8);

        Assert.Equal(1, returned.Read(new byte[8], Wait.Deadline));
    }

    [Fact]
    public void The_latency_timer_is_set_to_1()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Timer)!);
        File.WriteAllText(Timer, "16\n");

        Assert.Null(Warning());
        Assert.Equal("1", File.ReadAllText(Timer));
    }

    [Fact]
    public void A_latency_timer_that_cannot_be_set_gives_the_udev_rule()
    {
        // Not even root can write to a folder.
        Directory.CreateDirectory(Timer);

        Assert.Contains("ATTR{latency_timer}=\"1\"", Warning());
    }

    [Fact]
    public void Errors_name_the_port_and_the_cause()
    {
        File.WriteAllText(root["file"], "");
        using var first = Open(new(adapter.Path, root.Path));

        Assert.All(new[] { (root["absent"], "Plug the device in"), (root["file"], "not a serial port"), (adapter.Path, "Another program") }, error =>
            Assert.Matches($"(?=.*{error.Item1}).*{error.Item2}", Assert.Throws<IOException>(() => Open(new(error.Item1, root.Path))).Message));
    }

    [Fact]
    public void The_last_packet_before_a_hang_up_is_kept()
    {
        var (parser, transcript, unplugged) = (Bench.CytonParser(8), new Transcript(), new PseudoTerminal());
        using var connection = Open(new(unplugged.Path, root.Path));
        Bench.Packets("cyton", 10).ForEach(packet => parser.Parse(packet, 0, transcript));
        Assert.Equal(9, transcript.Samples.Count);

        unplugged.Dispose();

        // A child that another test is starting holds a copy of the descriptor for a moment.
        Wait.Until(() => Record.Exception(() => connection.Pump(parser, transcript)) is IOException, "the hang-up");
        Assert.Equal(10, transcript.Samples.Count);
    }

    [Fact]
    public void An_emulators_link_lasts_as_long_as_it_does_and_replaces_no_file()
    {
        File.WriteAllText(root["file"], "precious");
        using (var emulator = Emulations.Open($"cyton:link={root["port"]}"))
        {
            Assert.Equal($"cyton:{root["port"]}", emulator.Source);
            Open(new(root["port"], root.Path)).Dispose();
        }

        Assert.Throws<UsageException>(() => Emulations.Open($"cyton:link={root["file"]}"));
        Assert.Equal([root["file"]], Directory.GetFileSystemEntries(root.Path));
    }

    private static SerialConnection Open(SerialAddress address) => address.Open(115200, TimeProvider.System);

    private string? Warning()
    {
        using var connection = Open(new(adapter.Path, root.Path));
        var transcript = new Transcript();
        connection.Pump(Bench.P2Parser(), transcript);
        return transcript.Warning;
    }
}
