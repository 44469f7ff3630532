using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Network;
using EdgeGateway.Formats.Micromed;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Micromed;

/// <summary>Micromed SystemPlus, which calls us when an acquisition begins. One device serves one patient.</summary>
internal sealed class MicromedDevice : IDevice
{
    private const double HeaderWaitSeconds = 2;

    private readonly byte[] key = RandomNumberGenerator.GetBytes(32);
    private readonly TcpListener listener;
    private readonly TimeProvider time;
    private (TcpLink Link, MicromedParser Parser)? caller;
    private byte[]? patient;

    public MicromedDevice(IPEndPoint address, SourceOptions options)
    {
        if (options.Expected is not null)
        {
            throw new RigChangedException("A Micromed recording cannot go on after a restart: nothing that was stored tells whether the patient is the same.");
        }

        (listener, time) = (new(address), options.Time);
        try
        {
            listener.Start();
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            throw new IOException($"Cannot listen for SystemPlus on {address}: {failure.Message}. Name an address of this machine, and a free port above 1023.", failure);
        }
    }

    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        SourceKind.OfDevice("micromed", "Micromed SystemPlus, which connects to this port; on loopback unless an address is given", (spec, options) =>
            new MicromedDevice(AddressOf(spec), options)) with { Target = "[ADDRESS:]PORT" },
    ];

    public bool IsAwaited => true;

    public IDriver Connect(CancellationToken cancellation)
    {
        for (var until = time.Seconds() + HeaderWaitSeconds; time.Seconds() < until;)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (Listen() is { } driver)
                {
                    return driver;
                }
            }
            catch (Exception failure) when (failure is IOException or InvalidDataException or SocketException)
            {
                caller?.Link.Dispose();
                throw new IOException($"A caller on {listener.LocalEndpoint} was turned away. {failure.Message}", failure);
            }
        }

        throw new IOException($"Waiting for SystemPlus to connect to {listener.LocalEndpoint}. Set this address there, and start an acquisition.");
    }

    public void Dispose()
    {
        caller?.Link.Dispose();
        listener.Dispose();
    }

    private static IPEndPoint AddressOf(SourceSpec spec)
    {
        var (host, port) = Endpoint.Parse(spec.Target.Contains(':') ? spec.Target : $"{IPAddress.Loopback}:{spec.Target}", spec.Kind);
        return IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out var address)
            ? new(address, port)
            : throw new UsageException($"'{host}' is no IP address. Name one of this machine, or 0.0.0.0 for all.");
    }

    private MicromedDriver? Listen()
    {
        if (caller is not ({ IsDisposed: false } link, var parser))
        {
            if (listener.Server.Poll(TcpLink.Patience, SelectMode.SelectRead))
            {
                var accepted = new TcpLink(listener.AcceptSocket(), time);
                caller = (accepted, new(accepted.Buffer, key));
            }

            return null;
        }

        if (!parser.TryPeek(out var type, out var payload))
        {
            // A caller that says nothing must not keep the next one out.
            if (!link.Receive() && (link.HasEnded || listener.Pending()))
            {
                link.Dispose();
            }

            return null;
        }

        var header = type == MicromedType.Header ? new MicromedHeader(payload) : throw new InvalidDataException("Its first packet was no header. Start the acquisition again.");
        parser.Consume(payload);
        return (patient ??= parser.Patient).AsSpan().SequenceEqual(parser.Patient)
            ? new(link, parser, header)
            : throw new RigChangedException("SystemPlus has gone on to another patient.");
    }
}
