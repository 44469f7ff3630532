namespace EdgeGateway.EndToEnd.Tests.Sealing;

/// <summary>An archive that enrols gateways, behind a broker of the tests' own that lets them read along and publish.</summary>
public sealed class WatchedArchive : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly MosquittoProcess broker = new();
    private readonly RunningProcess listener;

    public WatchedArchive()
    {
        listener = new("mosquitto_sub", "-h", "127.0.0.1", "-p", $"{broker.Port}", "-t", "#", "-F", "%t %x");
        Archive = new(folder["archive"], trial: false, "--broker", broker.Url);
    }

    internal ArchiveProcess Archive { get; }

    internal string BrokerUrl => broker.Url;

    public void Dispose()
    {
        Archive.Dispose();
        listener.Dispose();
        broker.Dispose();
        folder.Dispose();
    }

    /// <summary>All that has crossed the broker on a gateway's topics.</summary>
    internal List<(string Leaf, byte[] Payload)> Traffic(string gateway) =>
    [
        .. listener.Output.Split('\n').Select(line => line.Split(' '))
            .Where(parts => parts[0].StartsWith($"edge/v1/{gateway}/", StringComparison.Ordinal))
            .Select(parts => (parts[0].Split('/')[^1], Convert.FromHexString(parts[1]))),
    ];

    internal void Publish(string gateway, string leaf, byte[] payload)
    {
        File.WriteAllBytes(folder["message"], payload);
        Tool.Run("mosquitto_pub", "-h", "127.0.0.1", "-p", $"{broker.Port}", "-t", $"edge/v1/{gateway}/{leaf}", "-f", folder["message"]).Succeeded();
    }
}
