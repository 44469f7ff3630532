using EdgeGateway.Signals;
using MQTTnet;
using MQTTnet.Formatter;

namespace EdgeGateway.Link;

/// <summary>A broker's URL: mqtt, mqtts, ws or wss, with a user and password where the broker wants them.</summary>
internal sealed class BrokerAddress
{
    private readonly Uri url;

    private BrokerAddress(Uri url) => this.url = url;

    public string Host => url.IdnHost;

    public int Port => url.Port > 0 ? url.Port : UsesTls ? 8883 : 1883;

    public bool UsesTls => url.Scheme is "mqtts" or "wss";

    public static BrokerAddress Parse(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "mqtt" or "mqtts" or "ws" or "wss", Host.Length: > 0 }
            ? new(url)
            : throw new UsageException("A broker's address looks like mqtt://HOST:PORT; mqtts, ws and wss work too.");

    /// <summary>A clean session, as nothing here relies on what a broker remembers.</summary>
    public MqttClientOptionsBuilder ClientOptions(string clientId, Action<MqttClientTlsOptionsBuilder>? secure = null)
    {
        var options = new MqttClientOptionsBuilder()
            .WithClientId(clientId)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithCleanStart()
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(60));
        _ = url.Scheme is "ws" or "wss"
            ? options.WithWebSocketServer(socket => socket.WithUri(ToString()))
            : options.WithTcpServer(Host, Port);
        if (url.UserInfo.Split(':', 2) is [{ Length: > 0 } user, .. var password])
        {
            options.WithCredentials(Uri.UnescapeDataString(user), password.Select(Uri.UnescapeDataString).FirstOrDefault());
        }

        return !UsesTls ? options : options.WithTlsOptions(tls =>
        {
            tls.UseTls().WithTargetHost(Host);
            secure?.Invoke(tls);
        });
    }

    /// <summary>Without the password, so that it can be logged.</summary>
    public override string ToString() => $"{url.Scheme}://{url.Host}:{Port}{url.AbsolutePath.TrimEnd('/')}";
}
