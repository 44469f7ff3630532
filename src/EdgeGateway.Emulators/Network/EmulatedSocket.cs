using System.Net.Sockets;

namespace EdgeGateway.Emulators.Network;

internal static class EmulatedSocket
{
    private const int SendTimeoutMilliseconds = 5000;

    public static Socket Prepared(this Socket socket)
    {
        (socket.NoDelay, socket.SendTimeout) = (true, SendTimeoutMilliseconds);
        return socket;
    }

    /// <summary>A peer that has left or stopped reading is cut off.</summary>
    public static bool TrySend(this Socket socket, ReadOnlySpan<byte> bytes)
    {
        try
        {
            while (!bytes.IsEmpty)
            {
                bytes = bytes[socket.Send(bytes)..];
            }

            return true;
        }
        catch (SocketException)
        {
            socket.Abort();
            return false;
        }
    }

    /// <summary>Resets the connection, where an orderly close would say that all is well.</summary>
    public static void Abort(this Socket socket) => socket.Close(timeout: 0);
}
