namespace EdgeGateway.EndToEnd.Tests.Security;

/// <summary>Archives outside trial mode, each started when a test first needs it.</summary>
public sealed class SecureArchives : IDisposable
{
    private readonly TempFolder folder = new();
    private ArchiveProcess? embedded;
    private ArchiveProcess? outside;

    internal ArchiveProcess Embedded => embedded ??= new(folder["embedded"], trial: false);

    internal MosquittoProcess? Mosquitto { get; private set; }

    internal string MosquittoRules => folder["mosquitto"];

    internal (ArchiveProcess Archive, string Broker) With(string broker)
    {
        if (broker == "embedded")
        {
            return (Embedded, Embedded.MqttsUrl);
        }

        Mosquitto ??= MosquittoProcess.ForArchive(folder["outside"], MosquittoRules);
        var url = $"mqtts://127.0.0.1:{Mosquitto.Port}";
        return (outside ??= new(folder["outside"], trial: false, "--broker", url), url);
    }

    /// <summary>As the manual has it: Mosquitto needs its rules written again, and a signal.</summary>
    internal void Revoke(string broker, string gateway)
    {
        var archive = With(broker).Archive;
        archive.Run("gateway", "revoke", gateway).Succeeded();
        if (archive == outside)
        {
            archive.Run("mosquitto", MosquittoRules).Succeeded();
            RunningProcess.Signal(Mosquitto!.Process.Id, "HUP");
        }
    }

    public void Dispose()
    {
        embedded?.Dispose();
        outside?.Dispose();
        Mosquitto?.Dispose();
        folder.Dispose();
    }
}
