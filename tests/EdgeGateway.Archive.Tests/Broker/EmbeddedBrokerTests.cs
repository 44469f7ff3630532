using System.Net;
using EdgeGateway.Archive.Broker;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;

namespace EdgeGateway.Archive.Tests.Broker;

public sealed class EmbeddedBrokerTests
{
    private readonly IPEndPoint endpoint = new(IPAddress.Loopback, FreePort.Next());

    [Fact]
    public async Task Trial_mode_admits_anyone()
    {
        await using var broker = await EmbeddedBroker.StartAsync(endpoint, trial: true, NullLogger.Instance);

        Assert.Equal(MqttClientConnectResultCode.Success, (await Connect("gateway", "")).ResultCode);
    }

    [Fact]
    public async Task Outside_trial_mode_only_the_archive_is_admitted_and_a_gateway_is_told_why()
    {
        await using var broker = await EmbeddedBroker.StartAsync(endpoint, trial: false, NullLogger.Instance);
        var own = broker.OwnAddress.UserInfo.Split(':');

        var refusal = await Connect(own[0], "wrong");

        Assert.Equal(MqttClientConnectResultCode.NotAuthorized, refusal.ResultCode);
        Assert.Contains("--trial", refusal.ReasonString);
        Assert.Equal(MqttClientConnectResultCode.Success, (await Connect(own[0], own[1])).ResultCode);
    }

    [Fact]
    public async Task A_port_in_use_is_named()
    {
        await using var broker = await EmbeddedBroker.StartAsync(endpoint, trial: true, NullLogger.Instance);

        var error = await Assert.ThrowsAsync<UserException>(() => EmbeddedBroker.StartAsync(endpoint, trial: true, NullLogger.Instance));

        Assert.Contains($"{endpoint}", error.Message);
    }

    private async Task<MqttClientConnectResult> Connect(string user, string password)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", endpoint.Port).WithCredentials(user, password).Build();
        return await client.ConnectAsync(options, TestContext.Current.CancellationToken);
    }
}
