using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdgeGateway.Link;
using EdgeGateway.Soak;
using MQTTnet.Protocol;

namespace EdgeGateway.EndToEnd.Tests.Security;

public sealed class AccessTests(SecureArchives archives) : GatewayTest, IClassFixture<SecureArchives>
{
    public static TheoryData<string> Brokers => ["embedded", "mosquitto"];

    [Theory]
    [MemberData(nameof(Brokers))]
    public async Task A_gateway_publishes_and_reads_only_as_itself(string kind)
    {
        var (archive, broker) = archives.With(kind);
        Gateway.Enrol(archive, "kit-quiet");
        using var nosy = await ConnectNewGatewayAsync(kind, "kit-nosy");
        foreach (var topic in new[] { "#", "edge/v1/+/receipt", "edge/v1/kit-quiet/receipt", "edge/v1/kit-quiet/journal", "edge/v1/kit-quiet/preview", "$SYS/#" })
        {
            await nosy.SubscribeAsync(topic);
        }

        Truth.AssertWhole(archive, Gateway.Record(Truth.Source, "--seconds", "12", "--archive", broker), 12);
        await nosy.AskAsync("kit-nosy");

        Assert.Equal(["edge/v1/kit-nosy/receipt"], nosy.TopicsHeard.Distinct());
        foreach (var topic in new[] { "edge/v1/kit-quiet/journal", "edge/v1/kit-quiet/state", "edge/v1/kit-quiet/receipt", "edge/v1/kit-nosy/receipt", "edge/v1/kit-nosy/command", "elsewhere" })
        {
            Assert.False(await nosy.TryPublishAsync(topic, [1]), topic);
        }

        Assert.True(nosy.IsConnected);
    }

    [Theory]
    [MemberData(nameof(Brokers))]
    public async Task Neither_a_borrowed_name_nor_a_home_made_certificate_gets_in(string kind)
    {
        var (_, broker) = archives.With(kind);
        using var owner = await ConnectNewGatewayAsync(kind, "kit-owner");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var homeMade = new CertificateRequest("CN=kit-owner", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Gateway.Enrol(archives.With(kind).Archive, "kit-borrower");
        using RawClient bare = new(), forger = new(), plain = new(), borrower = new();

        Assert.False(await bare.TryConnectAsync(broker, "kit-owner", certificate: null));
        Assert.False(await forger.TryConnectAsync(broker, "kit-owner", homeMade));
        Assert.False(await plain.TryConnectAsync(broker.Replace("mqtts:", "mqtt:", StringComparison.Ordinal), "kit-owner", certificate: null));

        // Mosquitto admits it, under the name in its certificate.
        Assert.False(await borrower.TryConnectAsync(broker, "kit-owner", RawClient.CertificateOf(Gateway)) && await borrower.TryPublishAsync("edge/v1/kit-owner/state", [1]));
        await owner.AskAsync("kit-owner");
    }

    [Theory]
    [MemberData(nameof(Brokers))]
    public async Task A_revoked_gateway_is_shut_out_at_once_and_keeps_its_recordings(string kind)
    {
        var (archive, broker) = archives.With(kind);
        Gateway.Enrol(archive, "kit-stolen");
        var recording = Gateway.Record(Truth.Source, "--seconds", "12", "--offline");
        using RawClient before = new(), after = new();
        Assert.True(await before.TryConnectAsync(broker, "kit-stolen", RawClient.CertificateOf(Gateway)));
        await before.AskAsync("kit-stolen");

        archives.Revoke(kind, "kit-stolen");

        await Wait.UntilAsync(async () => !await before.TryPublishAsync("edge/v1/kit-stolen/state", [1]), "the open connection to be refused");
        Assert.False(await after.TryConnectAsync(broker, "kit-stolen", RawClient.CertificateOf(Gateway)));
        Assert.Equal(1, Gateway.Upload(broker, "--patience", "2").ExitCode);
        Assert.Equal(1, archive.Export(recording, Folder["absent.egr"]).ExitCode);
        Assert.False(Assert.Single(Gateway.List()).GetProperty("receipted").GetBoolean());
        Assert.Matches("kit-stolen +revoked", archive.Run("gateway", "list").Succeeded());
    }

    [Theory]
    [MemberData(nameof(Brokers))]
    public async Task An_oversized_message_costs_its_sender_the_connection(string kind)
    {
        using var client = await ConnectNewGatewayAsync(kind, "kit-large");

        Assert.True(await client.TryPublishAsync("edge/v1/kit-large/journal", new byte[Topics.MaxMessageBytes - 1024]));
        Assert.False(await client.TryPublishAsync("edge/v1/kit-large/journal", new byte[Topics.MaxMessageBytes + 1]));

        Wait.Until(() => !client.IsConnected, "the connection to end");
        Assert.True(archives.With(kind).Archive.IsHealthy());
    }

    [Theory]
    [MemberData(nameof(Brokers))]
    public async Task Another_gateway_delivers_during_a_flood_of_rubbish(string kind)
    {
        var (archive, broker) = archives.With(kind);
        Gateway.Enrol(archive, "kit-patient");
        var recording = Gateway.Record(Truth.Source, "--seconds", "120", "--offline");
        using var flooder = await ConnectNewGatewayAsync(kind, "kit-flood");
        var upload = Task.Run(() => Gateway.Upload(broker, "--patience", "30"), TestContext.Current.CancellationToken);

        var (random, sent) = (new Random(1), 0);
        for (; !upload.IsCompleted || sent < 500; sent++)
        {
            var rubbish = new byte[random.Next(16, 2000)];
            random.NextBytes(rubbish);

            // Half of them begin as an upload does, so that they reach the entry parser.
            BitConverter.TryWriteBytes(rubbish, sent % 2);
            var quality = sent % 50 == 0 ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;
            Assert.True(await flooder.TryPublishAsync(Topics.Of("kit-flood", Topics.FromGateway[sent % Topics.FromGateway.Count]), rubbish, quality));
        }

        (await upload).Succeeded();
        Truth.AssertWhole(archive, recording, 120);
        Assert.True(archive.Process.Errors.Split('\n').Count(line => line.Contains("kit-flood", StringComparison.Ordinal)) < 10, archive.Process.Errors);
    }

    private async Task<RawClient> ConnectNewGatewayAsync(string kind, string id)
    {
        var (archive, broker) = archives.With(kind);
        using var gateway = new GatewayProcess(Folder[id]);
        gateway.Enrol(archive, id);
        var client = new RawClient();
        Assert.True(await client.TryConnectAsync(broker, id, RawClient.CertificateOf(gateway)));
        return client;
    }
}
