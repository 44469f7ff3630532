using System.Net.Sockets;
using System.Threading.Channels;
using EdgeGateway.Devices.Rda;

namespace EdgeGateway.Gateway.Sharing;

/// <summary>One connection, and the messages that wait for it.</summary>
internal sealed class RdaClient : IDisposable
{
    private readonly Socket socket;
    private readonly Channel<byte[]> waiting = Channel.CreateUnbounded<byte[]>(new() { SingleReader = true });
    private long waitingBytes;
    private volatile bool mayHaveLeft;

    public RdaClient(Socket socket, RdaType samples)
    {
        (this.socket, Samples) = (socket, samples);
        Sending = SendAsync();
        _ = IgnoreInputAsync();
    }

    public RdaType Samples { get; }

    /// <summary>Ends when the connection has failed, or when all is sent after <see cref="Finish"/>.</summary>
    public Task Sending { get; }

    public long WaitingBytes => Interlocked.Read(ref waitingBytes);

    /// <summary>It has closed its sending side. Only a failed send would tell whether it still listens.</summary>
    public bool MayHaveLeft => mayHaveLeft;

    public void Send(byte[] message)
    {
        Interlocked.Add(ref waitingBytes, message.Length);
        waiting.Writer.TryWrite(message);
    }

    public void Finish() => waiting.Writer.TryComplete();

    public void Dispose()
    {
        Finish();
        socket.Dispose();
    }

    private async Task SendAsync()
    {
        try
        {
            socket.NoDelay = true;
            await foreach (var message in waiting.Reader.ReadAllAsync())
            {
                await socket.SendAsync(message);
                Interlocked.Add(ref waitingBytes, -message.Length);
            }

            // Without it, disposal would reset the connection and discard what the kernel still holds.
            socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            Dispose();
        }
    }

    private async Task IgnoreInputAsync()
    {
        try
        {
            for (var ignored = new byte[256]; await socket.ReceiveAsync(ignored.AsMemory()) > 0;)
            {
                // A client has nothing to say, and one that chatters gets little of our time.
                await Task.Delay(10);
            }

            mayHaveLeft = true;
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            Dispose();
        }
    }
}
