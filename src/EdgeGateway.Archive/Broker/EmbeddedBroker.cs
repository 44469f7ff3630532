using System.Collections.Concurrent;
using EdgeGateway.Archive.Security;
using EdgeGateway.Link;
using EdgeGateway.Link.Security;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EdgeGateway.Archive.Broker;

/// <summary>The archive's own MQTT broker. In trial mode it admits anyone; otherwise ingest, and each enrolled gateway as itself.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    /// <summary>For each subscriber. Beyond it the oldest message is dropped, and its gateway sends it again for want of a receipt.</summary>
    public const int MaxPendingMessages = 4096;

    private readonly ArchiveSecurity? security;
    private readonly ILogger logger;
    private readonly Entrance entrance = new();
    private readonly MqttServer server;
    private readonly ConcurrentDictionary<ClientChannel, GatewayKey> gateways = [];
    private long nextRefusalLogTicks;

    private EmbeddedBroker(ArchiveSecurity? security, ILogger logger)
    {
        (this.security, this.logger) = (security, logger);
        server = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder().WithMaxPendingMessagesPerClient(MaxPendingMessages).Build(), [entrance]);
        if (security is not null)
        {
            server.ValidatingConnectionAsync += Admit;
            server.InterceptingPublishAsync += CheckPublication;
            server.InterceptingSubscriptionAsync += CheckSubscription;
        }
    }

    /// <param name="security">Null in trial mode.</param>
    public static async Task<EmbeddedBroker> StartAsync(ArchiveSecurity? security, ILogger logger)
    {
        var broker = new EmbeddedBroker(security, logger);
        await broker.server.StartAsync();
        return broker;
    }

    /// <summary>Returns when the client is gone.</summary>
    public async Task ServeAsync(ClientChannel channel)
    {
        const int WriteBufferBytes = 4096, KeptWriteBufferBytes = 65535;
        if (security?.Roster.HolderOf(channel.ClientCertificate) is { } key)
        {
            (gateways[channel], channel.IsPaced) = (key, true);
        }

        try
        {
            using var adapter = new MqttChannelAdapter(channel, new(new MqttBufferWriter(WriteBufferBytes, KeptWriteBufferBytes)), MqttNetNullLogger.Instance);
            await entrance.ClientHandler!(adapter);
        }
        finally
        {
            gateways.TryRemove(channel, out _);
        }
    }

    /// <summary>Cuts the connections whose key was revoked or replaced.</summary>
    public void Sweep()
    {
        foreach (var (channel, key) in gateways.Where(held => security!.Roster.KeysOf(held.Value.Gateway).FirstOrDefault()?.Number != held.Value.Number))
        {
            logger.LogWarning("Cut off gateway {Gateway}, whose key is no longer valid", key.Gateway);
            channel.Abort();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }

    private static bool IsIngest(string clientId) => clientId.StartsWith(Peers.Ingest, StringComparison.Ordinal);

    private static bool IsOwn(string topic, string gateway, IReadOnlyList<string> leaves) => leaves.Any(leaf => topic == Topics.Of(gateway, leaf));

    /// <summary>A last will passes here too, when it falls due.</summary>
    private static Task CheckPublication(InterceptingPublishEventArgs publication)
    {
        publication.ApplicationMessage.Retain = false;
        if (!IsIngest(publication.ClientId) && !IsOwn(publication.ApplicationMessage.Topic, publication.ClientId, Topics.FromGateway))
        {
            publication.ProcessPublish = false;
            publication.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
        }

        return Task.CompletedTask;
    }

    private static Task CheckSubscription(InterceptingSubscriptionEventArgs subscription)
    {
        if (!IsIngest(subscription.ClientId) && !IsOwn(subscription.TopicFilter.Topic, subscription.ClientId, Topics.ToGateway))
        {
            subscription.ProcessSubscription = false;
            subscription.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
        }

        return Task.CompletedTask;
    }

    /// <summary>Ties the client id to the certificate, so that the other rules can go by the id.</summary>
    private Task Admit(ValidatingConnectionEventArgs client)
    {
        var holder = security!.Roster.HolderOf(client.ClientCertificate);
        var isIngest = client.ClientCertificate?.RawDataMemory.Span.SequenceEqual(security.IngestCertificate.RawDataMemory.Span) ?? false;
        if (isIngest || (holder is not null && holder.Gateway == client.ClientId))
        {
            return Task.CompletedTask;
        }

        client.ReasonCode = MqttConnectReasonCode.NotAuthorized;
        client.ReasonString = holder is null ? Roster.Unwelcome : $"The client id must be {holder.Gateway}.";
        if (Environment.TickCount64 >= Interlocked.Read(ref nextRefusalLogTicks))
        {
            Interlocked.Exchange(ref nextRefusalLogTicks, Environment.TickCount64 + 60_000);
            logger.LogWarning("Refused an MQTT client at {Address}. {Reason}", client.RemoteEndPoint, client.ReasonString);
        }

        return Task.CompletedTask;
    }

    /// <summary>Stands in for a listener: the connections come from <see cref="GatewayHost"/>.</summary>
    private sealed class Entrance : IMqttServerAdapter
    {
        public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

        public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger) => Task.CompletedTask;

        public Task StopAsync() => Task.CompletedTask;

        public void Dispose() => ClientHandler = null;
    }
}
