using System.Net;
using System.Net.WebSockets;
using EdgeGateway.Archive.Broker;
using EdgeGateway.Link;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;

namespace EdgeGateway.Archive.Tests.Broker;

public sealed class EmbeddedBrokerTests
{
    private readonly IPEndPoint endpoint = new(IPAddress.Loopback, FreePort.Next());

    [Theory]
    [InlineData("mqtt")]
    [InlineData("ws")]
    public async Task Trial_mode_admits_anyone(string scheme)
    {
        await using var host = await StartTrial();
        using var client = new MqttClientFactory().CreateMqttClient();

        var result = await client.ConnectAsync(BrokerAddress.Parse($"{scheme}://{endpoint}").ClientOptions("kit").Build(), TestContext.Current.CancellationToken);

        Assert.Equal(MqttClientConnectResultCode.Success, result.ResultCode);
    }

    [Fact]
    public async Task A_web_page_cannot_reach_a_trial()
    {
        await using var host = await StartTrial();
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader("Origin", "https://example.org");

        await Assert.ThrowsAsync<WebSocketException>(() => socket.ConnectAsync(new($"ws://{endpoint}/mqtt"), TestContext.Current.CancellationToken));

        Assert.Equal(HttpStatusCode.BadRequest, socket.HttpStatusCode);
    }

    [Fact]
    public async Task A_port_in_use_is_named()
    {
        await using var host = await StartTrial();

        var error = await Assert.ThrowsAsync<UserException>(StartTrial);

        Assert.Contains($"{endpoint}", error.Message);
    }

    private Task<GatewayHost> StartTrial() => GatewayHost.StartAsync([endpoint], security: null, hasBroker: true, brokerForGateways: null, NullLogger.Instance);
}
