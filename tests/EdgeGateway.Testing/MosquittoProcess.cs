namespace EdgeGateway.Testing;

/// <summary>An outside broker on loopback, with no persistence.</summary>
internal sealed class MosquittoProcess : IDisposable
{
    private const string Program = "/usr/sbin/mosquitto";

    private readonly TempFolder folder = new();

    /// <param name="settings">Further lines of mosquitto.conf.</param>
    public MosquittoProcess(params string[] settings)
        : this(FreePort.Next(), port => [$"listener {port} 127.0.0.1", "allow_anonymous true", .. settings])
    {
    }

    private MosquittoProcess(int port, Func<int, string[]> settings)
    {
        Port = port;
        Repository.Require(File.Exists(Program), "Mosquitto is not installed (apt-get install mosquitto).");
        File.WriteAllLines(folder["mosquitto.conf"], ["log_dest stderr", .. settings(port)]);
        Process = Launch();
    }

    public int Port { get; }

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public RunningProcess Process { get; private set; }

    /// <summary>With what <c>edge-archive mosquitto</c> writes into <paramref name="rules"/>, and so with mutual TLS.</summary>
    public static MosquittoProcess ForArchive(string dataFolder, string rules) => new(FreePort.Next(), port =>
    {
        Tool.Run(Programs.Archive, "mosquitto", rules, "--listen", $"127.0.0.1:{port}", "--data", dataFolder).Succeeded();
        return [$"user {Environment.UserName}", .. File.ReadLines(Path.Combine(rules, "mosquitto.conf"))];
    });

    /// <summary>Starts it again on the same port, stopping it first if it still runs.</summary>
    public void Restart()
    {
        Process.Dispose();
        Process = Launch();
    }

    public void Dispose()
    {
        Process.Dispose();
        folder.Dispose();
    }

    private RunningProcess Launch()
    {
        var process = new RunningProcess(Program, "-c", folder["mosquitto.conf"]);
        process.WaitUntil(() => process.Errors.Contains(" running", StringComparison.Ordinal), "Mosquitto to listen");
        return process;
    }
}
