using System.Net.Sockets;
using EdgeGateway.Devices.Live;

namespace EdgeGateway.Devices.Network;

/// <summary>A connection on which we only listen.</summary>
internal sealed class TcpLink : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    private readonly Socket socket;
    private readonly TimeProvider time;

    public TcpLink(Socket socket, TimeProvider time)
    {
        (this.socket, this.time) = (socket, time);

        // We send nothing, so only these probes can find that an idle peer has vanished.
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 5);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 2);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 5);
    }

    public ReceiveBuffer Buffer { get; } = new();

    /// <summary>The monotonic clock when the last bytes were read.</summary>
    public double ArrivedAt { get; private set; }

    /// <summary>The peer has closed the connection in good order.</summary>
    public bool HasEnded { get; private set; }

    public bool IsDisposed { get; private set; }

    /// <returns>Whether anything came within <see cref="Patience"/>.</returns>
    public bool Receive()
    {
        try
        {
            if (!socket.Poll(Patience, SelectMode.SelectRead))
            {
                return false;
            }

            var count = socket.Receive(Buffer.Room());
            Buffer.Commit(count);
            (ArrivedAt, HasEnded) = (time.Seconds(), count == 0);
            return count > 0;
        }
        catch (SocketException failure)
        {
            throw new IOException($"The connection broke: {failure.Message}.", failure);
        }
    }

    public void Dispose()
    {
        IsDisposed = true;
        socket.Dispose();
        Buffer.Wipe();
    }
}
