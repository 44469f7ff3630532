using System.Net;
using System.Net.Sockets;
using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Rda;

public sealed class RdaDeviceTests : IDisposable
{
    private static readonly Dictionary<string, byte[]> Golden = Wire.Golden("rda");

    private readonly TcpListener server = new(IPAddress.Loopback, 0);

    public RdaDeviceTests() => server.Start();

    public void Dispose() => server.Dispose();

    [Fact]
    public void Floats_keep_their_bits_and_all_before_the_stop_is_delivered()
    {
        var items = Serve(Golden["unknown"], Golden["impedance"], Golden["stop"], Golden["start"], Golden["float32"], Golden["unknown"], Golden["impedance"], Golden["stop"]);
        Assert.Equal([[0x3FC00000, 1], [int.MinValue, 0x7F800000], [0x7FA00001, unchecked((int)0xC0000000)]], new[] { items.Row(0), items.Row(1), items.Row(2) });
        Assert.Equal([new(0, 0.01, "Comment", "Tür") { Channel = "Öhr" }], items.OfType<Marker>());
        Assert.Equal([0, 0.004], items.OfType<ImpedanceCheck>().Select(check => check.OnsetSeconds));
        Assert.All(items.OfType<ImpedanceCheck>(), check => Assert.Equal([new("Fp1", 12), new("GND", null)], check.Electrodes));
    }

    [Fact]
    public void A_jump_in_block_numbers_is_an_exact_gap_also_across_their_wrap()
    {
        var items = Serve(Golden["start"], Block(uint.MaxValue - 1), Block(2), Golden["stop"]);
        Assert.Equal([1, -32768, 1, -32768], items.Row(0));
        Assert.Equal([new(0, 2, 6, GapCause.PacketsLost)], items.OfType<Gap>());
        Assert.Equal([new(0.002, 0, "Stimulus", "S  1"), new(0.018, 0, "Stimulus", "S  1")], items.OfType<Marker>());
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(1u << 30)]
    public void A_counter_that_begins_anew_is_no_exact_gap(uint number)
    {
        var items = Serve(Golden["start"], Block(7), Block(number), Golden["stop"]);
        Assert.Equal(4, items.Row(0).Length);
        Assert.True(Assert.Single(items.OfType<Gap>()) is { Cause: GapCause.DeviceRestarted, Accuracy: GapAccuracy.Bounded });
    }

    [Fact]
    public void Another_set_up_is_not_appended()
    {
        var other = Golden["start"].ToArray();
        other[^7] = (byte)'2';
        Assert.Throws<RigChangedException>(() => Serve(Golden["start"], Block(1), other, Block(2), Golden["stop"]));
    }

    [Fact]
    public async Task An_idle_server_is_awaited_on_one_connection()
    {
        var reported = new TaskCompletionSource<string>();
        var recording = Wire.Beside(() => Record(new() { Report = (_, problem) => reported.TrySetResult(problem ?? "") }));
        using var client = server.AcceptSocket();
        client.Send(Golden["impedance"]);
        Assert.Contains("Start monitoring", await reported.Task);
        client.Send([.. Golden["start"], .. Golden["int16"], .. Golden["stop"]]);
        var items = await recording;
        Assert.Equal([-2, 5], items.Row(1));
        Assert.Single(items.OfType<ImpedanceCheck>());
        Assert.False(server.Pending());
    }

    [Fact]
    public void A_refused_connection_names_the_server_and_the_fix()
    {
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var message = Assert.Throws<IOException>(() => Sources.Open($"rda:{closed.LocalEndPoint}", new())).Message;
        Assert.Contains($"{closed.LocalEndPoint}", message);
        Assert.Contains("enable Remote Data Access", message);
    }

    [Theory]
    [InlineData("rda:127.0.0.1:0")]
    [InlineData("rda:127.0.0.1:65536")]
    [InlineData("rda:127.0.0.1:port")]
    public void A_bad_port_is_a_usage_error(string spec) => Assert.Throws<UsageException>(() => Sources.Open(spec, new()));

    [Theory]
    [InlineData("float32", "", null)]
    [InlineData("int16", "", null)]
    [InlineData("int16", ",loss=0.1,noise=0.3,silence=3+2", true)]
    [InlineData("float32", ",loss=0.1,uneven=yes", false)]
    public void A_server_faster_than_real_time_is_recorded_exactly(string type, string faults, bool? areGapsExact)
    {
        var spec = $"rda:type={type},speed=50,stop=10{faults}";
        var signal = Wire.SignalOf(spec, type == "int16" ? SampleType.Integer : SampleType.Float32, 16);
        using var source = Wire.Emulate(spec);
        var items = DeviceTruth.Take(source, double.PositiveInfinity);
        Assert.InRange(signal.AssertExact(items), areGapsExact is null ? 5000 : 3000, areGapsExact is null ? 5000 : 4999);
        Assert.InRange(signal.AssertMarked(items), areGapsExact is null ? 10 : 5, 10);
        Assert.Equal(areGapsExact is { } exact ? [exact] : [], items.OfType<Gap>().Select(gap => gap.Accuracy == GapAccuracy.Exact).Distinct());
    }

    [Fact]
    public void A_broken_connection_is_a_bounded_gap_and_the_recording_goes_on()
    {
        const string Spec = "rda:unplug=0.5+0.6,jitter=10,ppm=100";
        using var source = Wire.Emulate(Spec);
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var items = new List<SignalItem>();
        foreach (var item in source.Read(deadline.Token).TakeWhile(_ => items.OfType<Marker>().Count() < 3))
        {
            items.Add(item is SampleBlock block ? block.Copy() : item);
        }

        var signal = Wire.SignalOf(Spec, SampleType.Float32, 16);
        Assert.True(signal.AssertExact(items) > 500);
        Assert.Equal(2, signal.AssertMarked(items));
        Assert.Contains(items, item => item is Gap { Cause: GapCause.DeviceAbsent, Accuracy: GapAccuracy.Bounded });
    }

    private static byte[] Block(uint number) => [.. Golden["int16"][..24], .. BitConverter.GetBytes(number), .. Golden["int16"][28..]];

    private List<SignalItem> Record(SourceOptions options)
    {
        using var source = Sources.Open($"rda:{server.LocalEndpoint}", options);
        return DeviceTruth.Take(source, double.PositiveInfinity);
    }

    private List<SignalItem> Serve(params byte[][] messages)
    {
        var recording = Wire.Beside(() => Record(new()));
        using (var client = server.AcceptSocket())
        {
            client.Send([.. messages.SelectMany(bytes => bytes)]);
        }

        return recording.GetAwaiter().GetResult();
    }
}
