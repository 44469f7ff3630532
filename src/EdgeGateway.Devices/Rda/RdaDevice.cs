using System.Net.Sockets;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Network;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rda;

/// <summary>A Brain Products amplifier, through the Remote Data Access server of its recording program.</summary>
internal sealed class RdaDevice(Endpoint server, TimeProvider time) : IDevice
{
    private const int FloatPort = 51244, Int16Port = 51234;
    private const int MostEarlyImpedances = 16;
    private const double StartWaitSeconds = 2;

    private static readonly TimeSpan DialTimeout = TimeSpan.FromSeconds(5);

    private readonly Queue<ElectrodeImpedance[]> impedances = [];
    private TcpLink? link;
    private StreamLayout? started;

    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        SourceKind.OfDevice("rda", $"BrainVision Recorder's Remote Data Access; the port is {FloatPort} unless given", (spec, options) =>
            new RdaDevice(Endpoint.Parse(spec.Target, spec.Kind, FloatPort), options.Time)) with { Target = "HOST[:PORT]" },
    ];

    /// <summary>A server that answers is worth waiting for, however long it is idle.</summary>
    public bool IsAwaited => link is { IsDisposed: false };

    public IDriver Connect(CancellationToken cancellation)
    {
        if (link is not { IsDisposed: false })
        {
            (link, started) = (Dial(cancellation), null);
        }

        IDriver? driver;
        try
        {
            driver = AwaitData(link, cancellation);
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            link.Dispose();
            throw new IOException($"RDA server {server}: {failure.Message}", failure);
        }

        return driver ?? throw new IOException($"The RDA server at {server} sends no signal yet. Start monitoring in its recording program.");
    }

    public void Dispose() => link?.Dispose();

    private TcpLink Dial(CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(DialTimeout);
        try
        {
            socket.ConnectAsync(server.Host, server.Port, deadline.Token).AsTask().GetAwaiter().GetResult();
            return new(socket, time);
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException or ArgumentException)
        {
            socket.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new IOException(
                $"Cannot reach an RDA server at {server}: {(failure is OperationCanceledException ? "no answer" : failure.Message)}. Start BrainVision Recorder, enable "
                + $"Remote Data Access in its preferences, and let the port through its firewall ({FloatPort} for floats, {Int16Port} for 16 bits).",
                failure);
        }
    }

    /// <summary>Only the first data message tells the type of the samples. It stays in the buffer for the driver.</summary>
    private RdaDriver? AwaitData(TcpLink open, CancellationToken cancellation)
    {
        for (var until = time.Seconds() + StartWaitSeconds; ; open.Receive())
        {
            for (; RdaMessage.TryPeek(open.Buffer, out var message); open.Buffer.Consume(message.Length))
            {
                if (message.IsData && started is { } layout)
                {
                    started = null;
                    return new(open, layout, message.Type, impedances);
                }

                Note(message);
            }

            cancellation.ThrowIfCancellationRequested();
            if (open.HasEnded)
            {
                throw new IOException("It closed the connection before it sent any signal.");
            }

            if (time.Seconds() > until)
            {
                return null;
            }
        }
    }

    private void Note(RdaMessage message)
    {
        started = message.Type switch { RdaType.Start => RdaParser.Start(message.Body), RdaType.Stop => null, _ => started };
        if (message.Type == RdaType.Impedance)
        {
            impedances.Enqueue(RdaParser.Impedances(message.Body));
            if (impedances.Count > MostEarlyImpedances)
            {
                impedances.Dequeue();
            }
        }
    }
}
