using System.Net;
using System.Net.Sockets;
using EdgeGateway.Devices;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Micromed;
using EdgeGateway.Emulators.Network;
using EdgeGateway.Signals;

namespace EdgeGateway.Emulators.Micromed;

/// <summary>SystemPlus. It calls until someone listens, and calls again with a new header whenever the connection breaks.</summary>
internal sealed class MicromedEmulator : IEmulator
{
    private readonly EmulatedSignal signal;
    private readonly IPEndPoint gateway;
    private readonly int sampleBytes;
    private readonly string patient;
    private readonly double stopSeconds;
    private readonly Random cuts;
    private Socket? socket;
    private long sent;

    private MicromedEmulator(SourceSpec spec)
    {
        sampleBytes = spec.Choice("bytes", "1", "2", "4")[0] - '0';
        (signal, patient) = (new(spec, SampleType.Integer, Math.Min(22, 8 * sampleBytes)), spec.Values["patient"]);
        stopSeconds = spec.Values["stop"] == "never" ? double.PositiveInfinity : spec.Number("stop", 0, 1e9);
        (gateway, cuts) = (new(IPAddress.Loopback, spec.WholeNumber("port", 0, IPEndPoint.MaxPort) is > 0 and var port ? port : FreePort()), new(signal.Mischief.Seed));
    }

    public static EmulatorKind Kind { get; } = new("micromed", "Micromed SystemPlus, calling a port on loopback", spec => new MicromedEmulator(spec))
    {
        Options = [("port", "0"), ("bytes", "2"), ("patient", "Mustermann"), ("stop", "never"), .. EmulatedSignal.Options],
    };

    public string Source => $"micromed:{gateway.Port}";

    public IDevice OpenDevice(SourceOptions options) => new MicromedDevice(gateway, options);

    public void Run(CancellationToken cancellation)
    {
        while (!Call())
        {
            if (cancellation.WaitHandle.WaitOne(50))
            {
                return;
            }
        }

        var (mischief, callAt) = (signal.Mischief, 0.0);
        foreach (var block in signal.Play(isUneven: false, cancellation).TakeWhile(block => signal.Layout.SecondsAt(block.Position) < stopSeconds))
        {
            // TCP loses nothing in between, so a lost packet takes the connection with it.
            var seconds = signal.Layout.SecondsAt(block.Position);
            if (mischief.IsUnplugged(seconds) || mischief.LosesPacket())
            {
                socket?.Abort();
                socket = null;
            }
            else if (socket is null && seconds >= callAt)
            {
                callAt = seconds + 0.5;
                Call();
            }
            else if (!mischief.IsSilent(seconds))
            {
                Serve(block);
            }
        }

        Dispose();
        cancellation.WaitHandle.WaitOne();
    }

    public void Dispose() => socket?.Dispose();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private bool Call()
    {
        (socket, sent) = (new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp).Prepared(), 0);
        try
        {
            socket.Connect(gateway);
            Send(MicromedPackets.Packet(MicromedType.Header, MicromedPackets.Header(signal.Layout, sampleBytes, patient, DateTime.Now)));
        }
        catch (SocketException)
        {
            socket.Dispose();
            socket = null;
        }

        return socket is not null;
    }

    private void Serve(SampleBlock block)
    {
        var frames = MicromedPackets.Frames(block, sampleBytes);
        var cut = cuts.Next(frames.Length);
        Send([.. MicromedPackets.Packet(MicromedType.Samples, frames.AsSpan(..cut)), .. signal.Mischief.Noise(), .. MicromedPackets.Packet(MicromedType.Samples, frames.AsSpan(cut..))]);
        foreach (var (offset, number) in signal.EventsIn(block))
        {
            Send(number % 2 == 1 ? MicromedPackets.Trigger(sent + offset, number) : MicromedPackets.Note(sent + offset, $"Note {number}"));
        }

        sent += block.Count;
    }

    private void Send(byte[] bytes) => socket = socket?.TrySend(bytes) == true ? socket : null;
}
