using System.Net.WebSockets;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Viewing;

/// <summary>Admits the few who may watch the signal at a time.</summary>
internal sealed class LiveSockets(Station station)
{
    public const int MaxClients = 4;

    public const WebSocketCloseStatus TryAgainLater = (WebSocketCloseStatus)1013;

    /// <summary>A phone that has left the network gives up its place after twice this.</summary>
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(15);

    private int clients;

    public async Task ServeAsync(HttpContext http, CancellationToken stopping)
    {
        if (!http.WebSockets.IsWebSocketRequest)
        {
            throw new UsageException("This route is a WebSocket.");
        }

        using var socket = await http.WebSockets.AcceptWebSocketAsync(new WebSocketAcceptContext { KeepAliveInterval = PingInterval, KeepAliveTimeout = PingInterval });
        using var end = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        try
        {
            if (Interlocked.Increment(ref clients) <= MaxClients)
            {
                await new LiveSession(station, socket, end).RunAsync();
                return;
            }

            // A page cannot read why a handshake was refused, but it can read why a socket was closed.
            end.CancelAfter(PingInterval);
            await socket.CloseAsync(TryAgainLater, $"{MaxClients} screens already show the signal. Close one of them.", end.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or WebSocketException)
        {
            // After a goodbye, a reset could overtake the answer to it.
            if (socket.State != WebSocketState.Closed)
            {
                http.Abort();
            }
        }
        finally
        {
            Interlocked.Decrement(ref clients);
        }
    }
}
