using System.Net;
using System.Net.Sockets;
using EdgeGateway.Devices.Rda;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Sharing;

/// <summary>The ports and their clients, who stay from one acquisition to the next. Nothing here waits for a client but disposal.</summary>
internal sealed class RdaServer : IDisposable
{
    public const int MaxClients = 10;

    private const string Subject = "RDA client";
    private const double MaxBehindSeconds = 5;
    private const int LeastQueueBytes = 1 << 20, MostQueueBytes = 16 << 20;
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly StatusBoard status;
    private readonly List<TcpListener> listeners = [];
    private readonly List<RdaClient> clients = [];
    private Func<RdaType, byte[]>? start;
    private long queueBytes = LeastQueueBytes;
    private volatile bool isClosed;

    public RdaServer(SharingSettings settings, StatusBoard status)
    {
        this.status = status;
        Listen(settings.RdaBind, settings.RdaPort, RdaType.FloatData);
        Listen(settings.RdaBind, settings.RdaInt16Port, RdaType.Int16Data);
    }

    public int Clients => clients.Count;

    /// <param name="message">For those who are here, and for all who join until <see cref="Stop"/>.</param>
    public void Start(StreamLayout layout, Func<RdaType, byte[]> message)
    {
        lock (gate)
        {
            (start, queueBytes) = (message, (long)Math.Clamp(MaxBehindSeconds * layout.RateHz * layout.Channels.Count * sizeof(float), LeastQueueBytes, MostQueueBytes));
            Send(message);
        }
    }

    /// <param name="message">Makes the message for a type of samples. It is called only for those that someone wants.</param>
    public void Send(Func<RdaType, byte[]> message)
    {
        lock (gate)
        {
            Drop(client => client.Sending.IsCompleted);
            if (Drop(client => client.WaitingBytes > queueBytes))
            {
                status.Note(Subject, "An RDA client could not keep up, and was disconnected. The recording is not affected.");
            }

            byte[]? floats = null, shorts = null;
            foreach (var client in clients)
            {
                client.Send(client.Samples == RdaType.FloatData ? floats ??= message(client.Samples) : shorts ??= message(client.Samples));
            }
        }
    }

    public void Stop(byte[] message)
    {
        lock (gate)
        {
            start = null;
            Send(_ => message);
        }
    }

    /// <summary>Clients get some seconds to take what waits for them.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
            listeners.ForEach(listener => listener.Dispose());
            clients.ForEach(client => client.Finish());
        }

        Task.WaitAll([.. clients.Select(client => client.Sending)], ClosingPatience);
        Drop(_ => true);
    }

    private void Listen(IPAddress address, int? port, RdaType samples)
    {
        if (port is null)
        {
            return;
        }

        try
        {
            listeners.Add(new(address, port.Value));
            listeners[^1].Start();
            _ = AcceptAsync(listeners[^1], samples);
        }
        catch (SocketException failure)
        {
            Dispose();
            throw new UserException($"Cannot listen for RDA clients on {new IPEndPoint(address, port.Value)}: {failure.Message}.", failure);
        }
    }

    private async Task AcceptAsync(TcpListener listener, RdaType samples)
    {
        while (!isClosed)
        {
            try
            {
                Admit(await listener.AcceptSocketAsync(), samples);
            }
            catch (Exception failure) when (failure is SocketException or InvalidOperationException)
            {
                // Closed, or out of descriptors for now.
                await Task.Delay(100);
            }
        }
    }

    private void Admit(Socket socket, RdaType samples)
    {
        lock (gate)
        {
            if (!isClosed && (Clients < MaxClients || Drop(client => client.Sending.IsCompleted) || Drop(client => client.MayHaveLeft)))
            {
                clients.Add(new(socket, samples));
                if (start is not null)
                {
                    clients[^1].Send(start(samples));
                }

                return;
            }
        }

        socket.Dispose();
        status.Note(Subject, $"An RDA client was refused, as {MaxClients} are connected.");
    }

    private bool Drop(Predicate<RdaClient> isUnwanted)
    {
        var before = clients.Count;
        for (var index = before - 1; index >= 0; index--)
        {
            if (isUnwanted(clients[index]))
            {
                clients[index].Dispose();
                clients.RemoveAt(index);
            }
        }

        return clients.Count < before;
    }
}
