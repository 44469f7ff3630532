using EdgeGateway.Devices.Cyton;
using EdgeGateway.Devices.Impedance;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Devices.Tests.Serial;
using EdgeGateway.Emulators.Cyton;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Impedance;

/// <summary>The emulated board, the real parser and the real sweep, with the conversions as their only clock.</summary>
internal sealed class VirtualCyton : ITestCurrent
{
    private readonly CytonBoard board;
    private readonly CytonSettings settings;
    private readonly CytonDecoder decoder;
    private int? injected;

    public VirtualCyton(string device)
    {
        board = Bench.Cyton(device, "b");
        (settings, decoder) = (Bench.CytonSettings(board.Inputs.Settings.Length), new(board.Inputs.Settings.Length));
    }

    public TestCurrent Current => settings.Current;

    public double Seconds => (double)board.Conversion / CytonProtocol.PacketsPerSecond;

    public double LossShare { get; init; }

    public bool IgnoresCommands { get; init; }

    public List<Marker> Markers { get; } = [];

    public void Inject(int? channel, IDeviceFeed feed)
    {
        var commands = (injected is { } before ? CytonProtocol.SetTestCurrent(before, isOn: false) : "") + (channel is { } next ? CytonProtocol.SetTestCurrent(next, isOn: true) : "");
        (IgnoresCommands ? "" : commands).ToList().ForEach(character => board.Receive(character));
        decoder.ExpectRestart(Seconds);
        injected = channel;
    }

    public double?[] Measure(double seriesKiloohms = 0)
    {
        var timeline = new DeviceTimeline(settings.Layout, new()) { Traits = new("") { CounterPeriod = PacketFramer.CounterPeriod / settings.PacketsPerSample } };
        var (feed, parser) = (new DeviceFeed(timeline, "cyton", new()), new PacketParser(decoder, settings.Layout));
        var sweep = new ImpedanceSweep(this, settings.Layout, timeline, feed, seriesKiloohms);
        var (packet, random, isSweeping) = (new byte[CytonProtocol.PacketLength], new Random(1), true);
        while (true)
        {
            Assert.True(Seconds < 900, "The sweep does not end.");
            isSweeping = isSweeping && sweep.Step();
            if (board.Convert(packet) && random.NextDouble() >= LossShare)
            {
                parser.Parse(packet, Seconds, feed);
            }

            timeline.Tick(Seconds);
            while (timeline.Take() is { } item)
            {
                sweep.Observe(item);
                if (item is Marker marker)
                {
                    Markers.Add(marker);
                }
                else if (item is ImpedanceCheck check)
                {
                    Assert.DoesNotContain(board.Inputs.Settings, setting => setting.HasCurrent);
                    return [.. check.Electrodes.Select(electrode => electrode.Kiloohms)];
                }
            }
        }
    }
}
