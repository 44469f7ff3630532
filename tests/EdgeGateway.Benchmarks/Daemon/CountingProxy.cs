using System.Net;
using System.Net.Sockets;

namespace EdgeGateway.Benchmarks.Daemon;

/// <summary>Passes loopback connections on to a port, and counts their bytes both ways.</summary>
internal sealed class CountingProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private long bytes;

    public CountingProxy(int port)
    {
        listener.Start();
        _ = AcceptAsync(port);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public long Bytes => Interlocked.Read(ref bytes);

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync(int port)
    {
        while (true)
        {
            using var client = await listener.AcceptTcpClientAsync();
            using var server = new TcpClient { NoDelay = client.NoDelay = true };
            await server.ConnectAsync(IPAddress.Loopback, port);
            await Task.WhenAny(PassAsync(client.GetStream(), server.GetStream()), PassAsync(server.GetStream(), client.GetStream()));
        }
    }

    private async Task PassAsync(Stream from, Stream to)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            Interlocked.Add(ref bytes, count);
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
