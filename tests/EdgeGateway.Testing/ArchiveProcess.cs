using System.Globalization;
using System.Net;
using System.Net.Http.Json;

namespace EdgeGateway.Testing;

/// <summary><c>edge-archive serve</c> on free loopback ports, ready once constructed.</summary>
internal sealed class ArchiveProcess : IDisposable
{
    private static readonly HttpClient Probe = new(new SocketsHttpHandler { UseProxy = false });

    private readonly string[] arguments;

    /// <summary>An archive in trial mode.</summary>
    /// <param name="options">Further options, such as --broker URL or --database CONNECTION.</param>
    public ArchiveProcess(string dataFolder, params string[] options)
        : this(dataFolder, trial: true, options)
    {
    }

    public ArchiveProcess(string dataFolder, bool trial, params string[] options)
    {
        DataFolder = dataFolder;
        string[] mode = trial ? ["--trial"] : ["--gateway-port", $"{GatewayPort}"];
        arguments = ["serve", "--data", dataFolder, "--mqtt-port", $"{MqttPort}", "--http-port", $"{HttpPort}", .. mode, .. options];
        Process = Launch();
    }

    public string DataFolder { get; }

    public int MqttPort { get; } = FreePort.Next();

    public int HttpPort { get; } = FreePort.Next();

    public int GatewayPort { get; } = FreePort.Next();

    /// <summary>Where gateways enrol, outside trial mode.</summary>
    public string EnrolUrl => $"https://127.0.0.1:{GatewayPort}";

    public string MqttsUrl => $"mqtts://127.0.0.1:{MqttPort}";

    /// <summary>A trial's embedded broker, as a gateway's --archive takes it.</summary>
    public string MqttUrl => $"mqtt://127.0.0.1:{MqttPort}";

    public Uri Page => new($"http://127.0.0.1:{HttpPort}/");

    public RunningProcess Process { get; private set; }

    /// <summary>The link that trial mode prints.</summary>
    public string LoginLink
    {
        get
        {
            string? Find() => Process.Output.Split(' ', '\n').FirstOrDefault(word => word.Contains("#login=", StringComparison.Ordinal));
            Process.WaitUntil(() => Find() is not null, "the login link");
            return Find()!;
        }
    }

    /// <summary>The private cluster's server, as its lock file names it.</summary>
    public int PostgresPid => int.Parse(File.ReadLines(PostgresLock).First(), CultureInfo.InvariantCulture);

    private string PostgresLock => Path.Combine(DataFolder, "postgres", "postmaster.pid");

    public bool IsHealthy()
    {
        try
        {
            using var response = Probe.Send(new(HttpMethod.Get, new Uri(Page, "healthz")));
            return response.StatusCode == HttpStatusCode.OK;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    /// <summary>A client that keeps cookies and has none yet.</summary>
    public HttpClient NewClient() => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Page };

    public async Task<HttpClient> LogInAsync()
    {
        var client = NewClient();
        (await client.PostAsJsonAsync("api/v1/session", new { token = LoginLink.Split("#login=")[1] })).EnsureSuccessStatusCode();
        return client;
    }

    /// <summary>Runs a command on this archive's data folder.</summary>
    public ToolResult Run(params string[] command) => Tool.Run(Programs.Archive, [.. command, "--data", DataFolder]);

    /// <summary>Changes the private database behind the archive's back.</summary>
    public void Sql(string statement) => Tool.Run("psql", "-h", Path.Combine(DataFolder, "postgres"), "-U", "edge", "-c", statement, "postgres").Succeeded();

    /// <returns>The one-time code.</returns>
    public string Invite(string gateway, params string[] options) => Run(["gateway", "add", gateway, .. options]).Succeeded().Trim();

    public ToolResult Export(string id, string output) => Tool.Run(Programs.Archive, "export", "--data", DataFolder, id, output);

    /// <summary>Starts it again on the same ports and data, stopping it first if it still runs.</summary>
    public void Restart()
    {
        Process.Dispose();
        Process = Launch();
    }

    public void Dispose()
    {
        Process.Dispose();
        if (File.Exists(PostgresLock))
        {
            // A killed archive leaves its cluster running. Any command that uses the cluster stops it on leaving.
            Tool.Run(Programs.Archive, "list", "--data", DataFolder);
        }
    }

    private RunningProcess Launch()
    {
        var process = new RunningProcess(Programs.Archive, arguments);
        try
        {
            process.WaitUntil(IsHealthy, "the archive was ready");
            return process;
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }
}
