using EdgeGateway.Devices.Impedance;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Signals;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Devices.Cyton;

/// <summary>Streams from a board that is set up.</summary>
internal sealed class CytonDriver : IDriver, ITestCurrent, ITestSignal
{
    private readonly SerialConnection connection;
    private readonly CytonConsole console;
    private readonly CytonSettings settings;
    private readonly TimeProvider time;
    private readonly CytonDecoder decoder;
    private readonly PacketParser parser;
    private bool isStreaming;
    private bool hasTestSignal;
    private int? injected;

    public CytonDriver(SerialConnection connection, CytonConsole console, CytonSettings settings, TimeProvider time)
    {
        (this.connection, this.console, this.settings, this.time) = (connection, console, settings, time);
        decoder = new(settings.Gains.Count);
        parser = new(decoder, settings.Layout);
        Traits = new(settings.HasDaisy ? "OpenBCI Cyton with Daisy" : "OpenBCI Cyton")
        {
            CounterPeriod = PacketFramer.CounterPeriod / settings.PacketsPerSample,
            Properties = new Dictionary<string, string> { ["firmware"] = console.Firmware ?? "1", ["gains"] = string.Join('+', settings.Gains) },
        };
    }

    public StreamLayout Layout => settings.Layout;

    public DeviceTraits Traits { get; }

    public TestCurrent Current => settings.Current;

    public bool Read(IDeviceFeed feed)
    {
        if (!isStreaming)
        {
            console.Send(Start);
            isStreaming = true;
        }

        connection.Pump(parser, feed);
        return true;
    }

    public void Inject(int? channel, IDeviceFeed feed)
    {
        if (injected is { } before)
        {
            Change(SetTestCurrent(before, isOn: false));
        }

        injected = channel;
        if (channel is { } next)
        {
            Change(SetTestCurrent(next, isOn: true));
        }
    }

    public void SetTestSignal(bool isOn, IDeviceFeed feed)
    {
        // The defaults would put other gains out of force for a moment, and samples on the wrong scale.
        var commands = isOn ? [TestSignal] : settings.Gains.All(gain => gain == DefaultGain) ? [Defaults] : settings.Gains.Select((gain, channel) => SetGain(channel, gain));
        hasTestSignal = isOn;
        foreach (var command in commands)
        {
            Change(command);
        }
    }

    public void Dispose()
    {
        try
        {
            console.Send(injected is not null || hasTestSignal ? Stop + Defaults : Stop);
        }
        catch (IOException)
        {
            // It is unplugged. The next handshake resets the board.
        }

        connection.Dispose();
    }

    private void Change(string command)
    {
        console.Send(command);
        if (isStreaming)
        {
            decoder.ExpectRestart(time.Seconds());
        }
    }
}
