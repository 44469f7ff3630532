using System.Net;
using System.Net.Sockets;
using System.Text;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Micromed;
using EdgeGateway.Devices.Tests.Rda;
using EdgeGateway.Emulators.Micromed;
using EdgeGateway.Formats.Micromed;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Micromed;

public sealed class MicromedDeviceTests
{
    private static readonly Dictionary<string, byte[]> Golden = Wire.Golden("micromed");
    private static readonly byte[] Samples = [.. Golden["samples-1"], .. Golden["samples-2"]];
    private static readonly Marker[] Events = [new(1 / 256.0, 0, Marker.Comment, "Augen geöffnet"), new(2 / 256.0, 0, Marker.Stimulus, "513")];

    private readonly int port = FreePort.Next();

    [Fact]
    public void Events_lie_on_their_samples_whether_they_come_before_or_after_them()
    {
        var items = Serve([.. Golden["header"], .. Golden["trigger"], .. MicromedPackets.Packet((MicromedType)99, [1]), .. Samples, .. Golden["note"]]);
        Assert.Equal([[1, 32767, 0], [-2, -32768, 100]], new[] { items.Row(0), items.Row(1) });
        Assert.Equal([("Fp1", "µV"), ("ECG", "mV")], items.OfType<SampleBlock>().First().Layout.Channels.Select(channel => (channel.Name, channel.Unit)));
        Assert.Equal(Events, items.OfType<Marker>().OrderBy(marker => marker.OnsetSeconds));
    }

    [Fact]
    public void An_event_that_counts_from_elsewhere_is_placed_on_arrival_with_a_warning()
    {
        var markers = Serve([.. Golden["header"], .. Samples, .. MicromedPackets.Trigger(1_000_000, 513)]).OfType<Marker>().ToList();
        Assert.Contains(Events[1], markers);
        Assert.Contains(markers, marker => marker.Type == Marker.Device);
    }

    [Fact]
    public void Strangers_and_mute_callers_do_not_keep_SystemPlus_out()
    {
        var device = Listen();
        using var mute = Wire.Call(port, []);
        using var stranger = Wire.Call(port, [.. "GET / HTTP/1.1\r\n\r\n"u8]);
        Wire.Call(port, [.. Golden["header"], .. Samples]).Dispose();
        using var source = DeviceSource.Open(device, new());
        Assert.Equal([1, 32767, 0], DeviceTruth.Take(source, double.PositiveInfinity).Row(0));
    }

    [Theory]
    [InlineData(64, true)]
    [InlineData(86, false)]
    [InlineData(108, true)]
    public void Another_patient_is_not_appended(int changedByte, bool isNewConnection)
    {
        byte[] first = [.. Golden["header"], .. Samples], second = [.. first];
        second[MicromedParser.HeadBytes + changedByte]++;
        var (device, count) = (Listen(), 0);
        Array.ForEach<byte[]>(isNewConnection ? [first, second] : [[.. first, .. second]], bytes => Wire.Call(port, bytes).Dispose());
        using var source = DeviceSource.Open(device, new() { IsUnattended = true });
        var failure = Assert.Throws<RigChangedException>(() => DeviceTruth.Take(source, double.PositiveInfinity, item => count += (item as SampleBlock)?.Count ?? 0));
        Assert.Equal((3, "SystemPlus has gone on to another patient."), (count, failure.Message));
    }

    [Fact]
    public void After_a_restart_the_patient_is_unknown_so_nothing_is_appended() => Assert.Throws<RigChangedException>(() =>
        Sources.Open($"micromed:{port}", new() { Expected = new MicromedHeader(Golden["header"].AsSpan(MicromedParser.HeadBytes)).Layout }));

    [Fact]
    public void A_port_in_use_is_named()
    {
        using var device = Listen();
        Assert.Contains($"127.0.0.1:{port}", Assert.Throws<IOException>(() => Sources.Open($"micromed:{port}", new())).Message);
    }

    [Fact]
    public void The_patient_reaches_neither_header_nor_log_nor_journal()
    {
        using var folder = new TempFolder();
        using var gateway = new RunningProcess(Programs.Gateway, "record", "--source", $"micromed:{port}", "--data", folder["data"]);
        gateway.WaitUntil(() => gateway.Output.Length > 0 || Record.Exception(() => Wire.Call(port, []).Dispose()) is not SocketException, "the gateway to listen");
        Wire.Call(port, [.. Golden.Values.SelectMany(bytes => bytes)]).Dispose();
        var result = gateway.WaitForExit();

        // Entries may be deflated, so what readers make of them is searched too.
        GatewayProcess.Run("export", "--data", folder["data"], result.Succeeded().Trim(), folder["a.egr"]).Succeeded();
        GatewayProcess.Run("convert", folder["a.egr"], folder["a.vhdr"]).Succeeded();
        var files = Directory.EnumerateFiles(folder.Path, "*", SearchOption.AllDirectories).Select(path => File.ReadAllText(path, Encoding.Latin1));
        var everything = string.Concat([result.Output, result.Errors, $"{GatewayProcess.Inspect(folder["a.egr"])}", .. files]);
        Assert.All(["Fp1", "Augen"], kept => Assert.Contains(kept, everything));
        Assert.All(["Mustermann", "Erika", "1964-08", "\b\f@"], secret => Assert.DoesNotContain(secret, everything, StringComparison.Ordinal));
    }

    [Fact]
    public void A_real_TRC_file_sent_in_odd_pieces_gives_the_files_samples()
    {
        var file = File.ReadAllBytes(Repository.Shared("recordings/formats/File_micromed_1.TRC"));
        var header = new MicromedHeader(file);
        var frames = file[header.Length..];
        var items = Serve([.. MicromedPackets.Packet(MicromedType.Header, file.AsSpan(..header.Length)), .. frames.Chunk(4099).SelectMany(piece => MicromedPackets.Packet(MicromedType.Samples, piece))]);
        var truth = header.Decode(frames, 0, new(0, header.Layout));
        Assert.All(Enumerable.Range(0, header.Layout.Rows()), row => Assert.Equal(truth.Row(row).ToArray(), items.Row(row)));
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 16)]
    [InlineData(4, 22)]
    public void The_emulator_is_recorded_exactly(int width, int bits)
    {
        var spec = $"micromed:port={port},bytes={width},speed=50,stop=5";
        using var source = Wire.Emulate(spec);
        var (items, signal) = (DeviceTruth.Take(source, double.PositiveInfinity), Wire.SignalOf(spec, SampleType.Integer, bits));
        Assert.Equal((2500, 5), (signal.AssertExact(items), signal.AssertMarked(items)));
    }

    [Theory]
    [InlineData("unplug=0.5+0.6,jitter=10", GapCause.DeviceAbsent)]
    [InlineData("silence=0.5+1.2", GapCause.DeviceSilent)]
    [InlineData("noise=0.02,loss=0.01", GapCause.DeviceAbsent)]
    public void Faults_become_bounded_gaps_and_the_same_patient_goes_on(string faults, string cause)
    {
        var spec = $"micromed:port={port},{faults}";
        using var source = Wire.Emulate(spec);
        var (items, signal) = (DeviceTruth.Take(source, 3.5), Wire.SignalOf(spec, SampleType.Integer, 16));
        signal.AssertExact(items);
        Assert.NotEqual(0, signal.AssertMarked(items));
        Assert.Contains(items.SkipWhile(item => item is not Gap { Accuracy: GapAccuracy.Bounded } gap || gap.Cause != cause), item => item is SampleBlock);
    }

    private MicromedDevice Listen() => new(new(IPAddress.Loopback, port), new());

    private List<SignalItem> Serve(byte[] bytes)
    {
        var device = Listen();
        Wire.Beside(() =>
        {
            Wire.Call(port, bytes).Dispose();
            return true;
        });
        using var source = DeviceSource.Open(device, new());
        return DeviceTruth.Take(source, double.PositiveInfinity);
    }
}
