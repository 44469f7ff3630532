using System.Net;
using System.Net.Sockets;
using EdgeGateway.Devices;
using EdgeGateway.Gateway.Sharing;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Gateway.Tests.Sharing;

public sealed class RdaServerTests : IDisposable
{
    private const int Start = 1, Stop = 3, Floats = 4, Impedances = 7;

    private static readonly StreamLayout Layout = new(500, SampleType.Integer, [new("Cz", "mV", 0.0001) { Range = RawRange.Signed(16) }, new("Status", "", 1) { Kind = ChannelKind.Status }]);

    private readonly SharingSettings settings = new() { RdaPort = FreePort.Next(), RdaInt16Port = FreePort.Next() };
    private readonly StatusBoard status = new(TimeProvider.System, NullLogger.Instance);
    private readonly TempFolder folder = new();

    private int Port => settings.RdaPort!.Value;

    [Fact]
    public void Both_ports_carry_every_recorded_sample_and_marker_and_stay_open_for_the_next_acquisition()
    {
        using var gateway = new RunningStation(folder.Path, "synthetic:channels=3,rate=250,interval=130", all => all with { Sharing = settings });
        using PlainRdaClient floats = new(Port), shorts = new(settings.RdaInt16Port!.Value);
        gateway.Station.Control.Record(new());
        gateway.WaitForSecond(1.5);
        gateway.Station.Control.Stop();
        gateway.WaitUntilIdle();

        var recording = Assert.Single(gateway.Recordings());
        double[] truth = [.. recording.Items.OfType<SampleBlock>().SelectMany(block => Enumerable.Range(0, 3 * block.Count).Select(i => block.Layout.Channels[i % 3].ToPhysical(block.Raw(i % 3, i / 3))))];
        foreach (var (client, error) in new[] { (floats, 0), (shorts, 0.25) })
        {
            Assert.True(client.ReadUntil(Stop));
            Assert.Equal((Start, 4000.0, "Fp1 O1 ECG"), (client.Types[0], client.IntervalMicroseconds, string.Join(' ', client.Names)));

            // A client that is admitted late begins with a later block.
            var first = (int)(client.Blocks[0].Number - 1) * 5;
            Assert.Equal(Enumerable.Range((int)client.Blocks[0].Number, client.Blocks.Count), client.Blocks.Select(block => (int)block.Number));
            Assert.Equal(truth.Skip(3 * first), client.Blocks.SelectMany(block => block.Values), (a, b) => Math.Abs(a - b) <= error);
            Assert.Equal(
                recording.Items.OfType<Marker>().Select(marker => ((long)Math.Round(marker.OnsetSeconds * 250), marker.Description)).Where(marker => marker.Item1 >= first && marker.Item1 < truth.Length / 3),
                client.Markers.Select(marker => (((marker.Block - 1L) * 5) + marker.Position, marker.Description)));
            Assert.NotEmpty(client.Markers);
        }

        gateway.Station.Control.Monitor();
        Assert.True(floats.ReadUntil(Start) && floats.ReadUntil(Floats));
    }

    [Fact]
    public void A_marker_lies_on_its_sample_if_it_is_early_or_a_little_late_and_any_gap_skips_a_number()
    {
        using var server = new RdaServer(settings, status);
        using var feed = new RdaFeed(server, [Layout], 0.5);
        using var client = Joined(settings.RdaInt16Port!.Value);
        SignalItem[] items =
        [
            new Marker(0.046, 0.01, "Comment", "früh") { Channel = "Status" }, Ramp(0, 25), new Marker(0.006, 0, "Stimulus", "late"), new Gap(0, 25, 1, "x"),
            Ramp(26, 10), new Marker(0, 0, "Comment", "too late"), new ImpedanceCheck(0, [new("Cz", 5)]),
        ];
        Array.ForEach(items, item => feed.Add(item, 0));
        feed.Dispose();
        server.Dispose();

        Assert.True(client.ReadUntil(Stop));
        Assert.Equal([(1u, 10), (2, 10), (3, 5), (5, 10)], client.Blocks.Select(block => (block.Number, block.Points)));
        Assert.Equal([(1u, 3, 1, -1, "Stimulus", "late"), (3, 3, 5, 1, "Comment", "früh"), (5, 0, 1, -1, "Comment", "too late")], client.Markers);
        Assert.Equal([0.1, 1], client.Resolutions);
        Assert.Equal([2.6, 26], client.Blocks[^1].Values[..2], (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Contains(Impedances, client.Types);
    }

    [Fact]
    public async Task Our_own_driver_finds_the_samples_the_markers_and_the_length_of_a_gap()
    {
        using var server = new RdaServer(settings, status);
        using var feed = new RdaFeed(server, [Layout], 0.5);
        var reading = Task.Factory.StartNew(
            () =>
            {
                using var source = Sources.Open($"rda:127.0.0.1:{Port}", new());
                return DeviceTruth.Take(source, 0.6);
            },
            TaskCreationOptions.LongRunning);
        Wait.Until(() => server.Clients == 1, "the driver");
        Array.ForEach<SignalItem>([new Marker(0.426, 0, "Stimulus", "S  7"), Ramp(0, 100), new Gap(0, 100, 30, "x"), Ramp(130, 170)], item => feed.Add(item, 0));
        feed.Dispose();

        var items = await reading;
        Assert.Equal(Enumerable.Range(0, 300).Where(n => n is < 100 or >= 130).Select(n => ((long)n, (double)n)), items.OfType<SampleBlock>().SelectMany(block => Enumerable.Range(0, block.Count).Select(i => (block.Position + i, block.Raw(0, i)))));
        Assert.Equal(new(0, 100, 30, GapCause.PacketsLost), Assert.Single(items.OfType<Gap>()));
        Assert.Equal(0.426, items.OfType<Marker>().Single(marker => marker.Description == "S  7").OnsetSeconds, 1e-9);
    }

    [Fact]
    public void A_client_that_reads_nothing_is_dropped_while_another_gets_everything()
    {
        using var server = new RdaServer(settings, status);
        var wide = new StreamLayout(500, SampleType.Float32, [.. Enumerable.Range(0, 500).Select(n => new Channel($"{n}", "µV", 1))]);
        using var feed = new RdaFeed(server, [wide], 0.5);
        using PlainRdaClient stuck = Joined(Port), healthy = Joined(Port);
        var (block, turns) = (new SampleBlock(0, wide).Reset(0, 30), 1);
        for (feed.Add(block, 0); status.Problems is [] && turns < 5000; turns++)
        {
            feed.Add(block.Reset(block.End, 10), 0);
            Assert.True(healthy.ReadUntil(Floats));
            Assert.Equal((uint)turns, healthy.Blocks[0].Number);
            healthy.Blocks.Clear();
        }

        Assert.Contains("could not keep up", Assert.Single(status.Problems));
        feed.Dispose();
        Assert.True(healthy.ReadUntil(Stop));
    }

    [Fact]
    public void The_eleventh_client_is_refused_until_one_has_left()
    {
        using var server = new RdaServer(settings, status);
        using var feed = new RdaFeed(server, [Layout], 0.5);
        var clients = Enumerable.Range(0, 10).Select(n => Joined(n % 2 == 0 ? Port : settings.RdaInt16Port!.Value)).ToList();
        bool IsAdmitted()
        {
            using var client = new PlainRdaClient(Port);
            return client.ReadUntil(Start);
        }

        Assert.False(IsAdmitted());
        clients[0].Dispose();
        Wait.Until(IsAdmitted, "a free place");
        clients.ForEach(client => client.Dispose());
    }

    [Fact]
    public void A_port_that_is_taken_is_named()
    {
        using var other = new TcpListener(IPAddress.Loopback, Port);
        other.Start();
        Assert.Contains($"127.0.0.1:{Port}", Assert.Throws<UserException>(() => new RdaServer(settings, status)).Message);
    }

    public void Dispose() => folder.Dispose();

    private static PlainRdaClient Joined(int port)
    {
        var client = new PlainRdaClient(port);
        Assert.True(client.ReadUntil(Start));
        return client;
    }

    private static SampleBlock Ramp(int position, int count)
    {
        var block = new SampleBlock(0, Layout).Reset(position, count);
        for (var i = 0; i < block.Words.Length; i++)
        {
            block.Words[i] = position + (i % count);
        }

        return block;
    }
}
