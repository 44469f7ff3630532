using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using EdgeGateway.Archive.Settings;
using EdgeGateway.Signals;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EdgeGateway.Archive.Broker;

/// <summary>The archive's own MQTT broker. In trial mode it admits anyone on loopback; otherwise only the archive itself.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    private const string OwnUser = "archive";

    /// <summary>For each subscriber. Beyond it the oldest message is dropped, and its gateway sends it again for want of a receipt.</summary>
    private const int MaxPendingMessages = 4096;

    private readonly string ownPassword = RandomNumberGenerator.GetHexString(32);
    private readonly IPEndPoint endpoint;
    private readonly bool trial;
    private readonly ILogger logger;
    private readonly MqttServer server;
    private long nextRefusalLogTicks;

    private EmbeddedBroker(IPEndPoint endpoint, bool trial, ILogger logger)
    {
        (this.endpoint, this.trial, this.logger) = (endpoint, trial, logger);
        var isV6 = endpoint.AddressFamily == AddressFamily.InterNetworkV6;
        server = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(endpoint.Port)
            .WithDefaultEndpointBoundIPAddress(isV6 ? IPAddress.None : endpoint.Address)
            .WithDefaultEndpointBoundIPV6Address(isV6 ? endpoint.Address : IPAddress.None)
            .WithMaxPendingMessagesPerClient(MaxPendingMessages)
            .Build());
        server.ValidatingConnectionAsync += Admit;
    }

    /// <summary>Where the archive's own client connects, with a password that lives only in this process.</summary>
    public Uri OwnAddress => new($"mqtt://{OwnUser}:{ownPassword}@{ArchiveSettings.Reachable(endpoint)}");

    public static async Task<EmbeddedBroker> StartAsync(IPEndPoint endpoint, bool trial, ILogger logger)
    {
        if (trial && !IPAddress.IsLoopback(endpoint.Address))
        {
            throw new UsageException($"Trial mode listens on loopback only, not on {endpoint.Address}.");
        }

        var broker = new EmbeddedBroker(endpoint, trial, logger);
        try
        {
            await broker.server.StartAsync();
            return broker;
        }
        catch (SocketException error)
        {
            broker.server.Dispose();
            throw new UserException($"Cannot listen for MQTT on {endpoint}: {error.Message}.", error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }

    private Task Admit(ValidatingConnectionEventArgs client)
    {
        if (trial || (client.UserName == OwnUser && CryptographicOperations.FixedTimeEquals(client.RawPassword, Encoding.ASCII.GetBytes(ownPassword))))
        {
            return Task.CompletedTask;
        }

        client.ReasonCode = MqttConnectReasonCode.NotAuthorized;
        client.ReasonString = "This archive admits gateways only in trial mode (--trial).";
        if (Environment.TickCount64 >= Interlocked.Read(ref nextRefusalLogTicks))
        {
            Interlocked.Exchange(ref nextRefusalLogTicks, Environment.TickCount64 + 60_000);
            logger.LogWarning("Refused an MQTT client at {Address}. {Reason}", client.RemoteEndPoint, client.ReasonString);
        }

        return Task.CompletedTask;
    }
}
