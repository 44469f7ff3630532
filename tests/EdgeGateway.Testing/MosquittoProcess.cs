namespace EdgeGateway.Testing;

/// <summary>An outside broker on loopback, with no persistence.</summary>
internal sealed class MosquittoProcess : IDisposable
{
    private const string Program = "/usr/sbin/mosquitto";

    private readonly TempFolder folder = new();

    /// <param name="settings">Further lines of mosquitto.conf.</param>
    public MosquittoProcess(params string[] settings)
    {
        Repository.Require(File.Exists(Program), "Mosquitto is not installed (apt-get install mosquitto).");
        File.WriteAllLines(folder["mosquitto.conf"], [$"listener {Port} 127.0.0.1", "allow_anonymous true", "log_dest stderr", .. settings]);
        Process = Launch();
    }

    public int Port { get; } = FreePort.Next();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public RunningProcess Process { get; private set; }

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
