namespace EdgeGateway.EndToEnd.Tests;

/// <summary>The two ways to run an archive, each started when a test first needs it.</summary>
public sealed class Archives : IDisposable
{
    private readonly TempFolder folder = new();
    private ArchiveProcess? embedded;
    private ArchiveProcess? outside;
    private MosquittoProcess? mosquitto;
    private PostgresProcess? postgres;

    /// <summary>With its own broker and private PostgreSQL.</summary>
    internal (ArchiveProcess Archive, string Broker) Embedded => (embedded ??= new(folder["embedded"]), embedded.MqttUrl);

    /// <summary>With Mosquitto and a PostgreSQL server that it did not start.</summary>
    internal (ArchiveProcess Archive, string Broker) Outside
    {
        get
        {
            mosquitto ??= new();
            postgres ??= new();
            outside ??= new(folder["outside"], "--broker", mosquitto.Url, "--database", postgres.ConnectionString);
            return (outside, mosquitto.Url);
        }
    }

    public void Dispose()
    {
        embedded?.Dispose();
        outside?.Dispose();
        mosquitto?.Dispose();
        postgres?.Dispose();
        folder.Dispose();
    }
}
