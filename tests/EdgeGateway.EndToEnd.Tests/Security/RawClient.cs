using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Link;
using EdgeGateway.Link.Messages;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeGateway.EndToEnd.Tests.Security;

/// <summary>A plain MQTT client that keeps none of the gateway's manners.</summary>
internal sealed class RawClient : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<string> topicsHeard = [];

    public RawClient() => client.ApplicationMessageReceivedAsync += delivery =>
    {
        topicsHeard.Enqueue(delivery.ApplicationMessage.Topic);
        return Task.CompletedTask;
    };

    public bool IsConnected => client.IsConnected;

    public IReadOnlyCollection<string> TopicsHeard => topicsHeard;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>With its private key, as the owner of the card could read it.</summary>
    public static X509Certificate2 CertificateOf(GatewayProcess gateway)
    {
        var identity = JsonElement.Parse(File.ReadAllText(Path.Combine(gateway.DataFolder, "identity.json")));
        using var key = ECDsa.Create();
        key.ImportPkcs8PrivateKey(identity.GetProperty("key").GetBytesFromBase64(), out _);
        using var certificate = X509CertificateLoader.LoadCertificate(identity.GetProperty("credentials").GetProperty("certificate").GetBytesFromBase64());
        return certificate.CopyWithPrivateKey(key);
    }

    public async Task<bool> TryConnectAsync(string broker, string clientId, X509Certificate2? certificate)
    {
        var options = BrokerAddress.Parse(broker)
            .ClientOptions(clientId, tls => tls.WithClientCertificates(certificate is null ? [] : [certificate]).WithCertificateValidationHandler(_ => true));
        try
        {
            return (await client.ConnectAsync(options.Build(), Cancellation)).ResultCode == MqttClientConnectResultCode.Success;
        }
        catch (MQTTnet.Exceptions.MqttCommunicationException)
        {
            return false;
        }
    }

    /// <summary>Brokers differ in whether they refuse a subscription or deliver nothing to it, so only what arrives counts.</summary>
    public Task SubscribeAsync(string topic) => client.SubscribeAsync(topic, cancellationToken: Cancellation);

    /// <returns>Whether the broker took it.</returns>
    public async Task<bool> TryPublishAsync(string topic, byte[] payload, MqttQualityOfServiceLevel quality = MqttQualityOfServiceLevel.AtLeastOnce)
    {
        try
        {
            return (await client.PublishBinaryAsync(topic, payload, quality, cancellationToken: Cancellation)).IsSuccess;
        }
        catch (MQTTnet.Exceptions.MqttCommunicationException)
        {
            return false;
        }
    }

    /// <summary>A question and its receipt, which show that the client is served at all.</summary>
    public async Task AskAsync(string gateway)
    {
        await SubscribeAsync(Topics.Of(gateway, Topics.Receipt));
        Assert.True(await TryPublishAsync(Topics.Of(gateway, Topics.Query), LinkJson.Encode(new Query(LinkJson.Version, new(new RunId(1), 1)))));
        Wait.Until(() => topicsHeard.Contains(Topics.Of(gateway, Topics.Receipt)), "the client's own receipt");
    }

    public void Dispose() => client.Dispose();
}
