using System.Buffers;
using System.Net;
using System.Net.Sockets;
using EdgeGateway.Devices;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Rda;
using EdgeGateway.Emulators.Network;
using EdgeGateway.Signals;

namespace EdgeGateway.Emulators.Rda;

/// <summary>BrainVision Recorder's RDA server. With its first client it measures impedances, and then acquires.</summary>
internal sealed class RdaEmulator : IEmulator
{
    private const int MostClients = 10;

    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly List<Socket> clients = [];
    private readonly RdaWriter writer;
    private readonly TcpListener listener;
    private readonly EmulatedSignal signal;
    private readonly RdaType dataType;
    private readonly bool isUneven;
    private readonly double idleSeconds;
    private readonly double stopSeconds;

    private RdaEmulator(SourceSpec spec)
    {
        dataType = spec.Choice("type", "float32", "int16") == "int16" ? RdaType.Int16Data : RdaType.FloatData;
        (signal, writer) = (new(spec, dataType == RdaType.Int16Data ? SampleType.Integer : SampleType.Float32, 16), new(buffer));
        (isUneven, idleSeconds) = (spec.Flag("uneven"), spec.Number("idle", 0, 3600));
        stopSeconds = spec.Values["stop"] == "never" ? double.PositiveInfinity : spec.Number("stop", 0, 1e9);
        var port = spec.WholeNumber("port", 0, IPEndPoint.MaxPort);
        listener = new(IPAddress.Loopback, port);
        try
        {
            listener.Start();
        }
        catch (SocketException failure)
        {
            throw new UserException($"Cannot listen on port {port}: {failure.Message}. With port=0 a free one is taken.", failure);
        }
    }

    public static EmulatorKind Kind { get; } = new("rda", "BrainVision Recorder's RDA server, on loopback", spec => new RdaEmulator(spec))
    {
        Options = [("port", "0"), ("type", "float32"), ("uneven", "no"), ("idle", "0"), ("stop", "never"), .. EmulatedSignal.Options],
    };

    public string Source => $"rda:127.0.0.1:{Port}";

    private int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public IDevice OpenDevice(SourceOptions options) => new RdaDevice(new("127.0.0.1", Port), options.Time);

    public void Run(CancellationToken cancellation)
    {
        while (!listener.Pending())
        {
            if (cancellation.WaitHandle.WaitOne(10))
            {
                return;
            }
        }

        clients.Add(listener.AcceptSocket().Prepared());
        writer.Empty(RdaType.ImpedanceStart);
        writer.Impedances([.. signal.Layout.Channels.Select((channel, index) => new ElectrodeImpedance(channel.Name, signal.Subject.Kiloohms(index, 0)))]);
        writer.Empty(RdaType.ImpedanceStop);
        Broadcast();
        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(idleSeconds));
        writer.Start(signal.Layout);
        Broadcast();
        foreach (var (number, block) in signal.Play(isUneven, cancellation).TakeWhile(block => signal.Layout.SecondsAt(block.Position) < stopSeconds).Index())
        {
            Serve((uint)number, block);
        }

        writer.Empty(RdaType.Stop);
        Broadcast();
        cancellation.WaitHandle.WaitOne();
    }

    public void Dispose()
    {
        clients.ForEach(client => client.Dispose());
        listener.Dispose();
    }

    private void Serve(uint number, SampleBlock block)
    {
        var (mischief, seconds) = (signal.Mischief, signal.Layout.SecondsAt(block.Position));
        Admit();
        if (mischief.IsUnplugged(seconds))
        {
            clients.ForEach(client => client.Abort());
            clients.Clear();
        }
        else if (!mischief.IsSilent(seconds) && !mischief.LosesPacket())
        {
            buffer.Write(mischief.Noise());
            writer.Data(dataType, number, block, [.. signal.EventsIn(block).Select(entry => new RdaMarker(entry.Offset, 1, -1, Marker.Stimulus, $"S{entry.Number,3}"))]);
            Broadcast();
        }
    }

    private void Admit()
    {
        while (clients.Count < MostClients && listener.Pending())
        {
            var client = listener.AcceptSocket().Prepared();
            writer.Start(signal.Layout);
            if (client.TrySend(buffer.WrittenSpan))
            {
                clients.Add(client);
            }

            buffer.ResetWrittenCount();
        }
    }

    private void Broadcast()
    {
        clients.RemoveAll(client => !client.TrySend(buffer.WrittenSpan));
        buffer.ResetWrittenCount();
    }
}
