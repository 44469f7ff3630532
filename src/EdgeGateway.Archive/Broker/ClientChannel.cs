using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace EdgeGateway.Archive.Broker;

/// <summary>One client's bytes, from TCP or a WebSocket, on their way to MQTTnet, whose own listeners limit neither size nor rate.</summary>
/// <param name="abort">Cuts the connection.</param>
internal sealed class ClientChannel(Stream input, Stream output, EndPoint? remote, X509Certificate2? certificate, Action abort) : IMqttChannel
{
    private readonly PacketMeter meter = new(TimeProvider.System);
    private readonly Lock gate = new();
    private bool isDone;

    public X509Certificate2? ClientCertificate => certificate;

    public EndPoint? RemoteEndPoint => remote;

    public EndPoint? LocalEndPoint => null;

    public bool IsSecureConnection => certificate is not null;

    /// <summary>A client that sends too fast is read more slowly, so the flood waits in its own socket.</summary>
    public bool IsPaced { get; set; }

    public void Abort()
    {
        lock (gate)
        {
            if (!isDone)
            {
                abort();
            }
        }
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        var read = await input.ReadAsync(buffer.AsMemory(offset, count), cancellationToken);
        if (meter.Count(buffer.AsSpan(offset, read)) is { Ticks: > 0 } wait && IsPaced)
        {
            await Task.Delay(wait, cancellationToken);
        }

        return read;
    }

    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        await output.WriteAsync(buffer.IsSingleSegment ? buffer.First : buffer.ToArray(), cancellationToken);

    /// <summary>The web server closes the connection, and may then reuse what <see cref="Abort"/> would touch.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDone = true;
        }
    }
}
