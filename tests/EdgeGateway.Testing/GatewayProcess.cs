using System.Diagnostics;
using System.Text.Json;

namespace EdgeGateway.Testing;

/// <summary>The <c>edge-gateway</c> commands on one data folder. Disposing of it ends whatever it started.</summary>
internal sealed class GatewayProcess(string dataFolder) : IDisposable
{
    private readonly List<RunningProcess> started = [];

    public string DataFolder => dataFolder;

    /// <summary>Beside the data folder; <see cref="StartDaemon"/> writes it.</summary>
    public string SettingsPath => $"{dataFolder}.toml";

    public static ToolResult Run(params string[] arguments) => Tool.Run(Programs.Gateway, arguments);

    public static JsonElement Inspect(string file) => JsonElement.Parse(Run("inspect", file, "--json").Succeeded());

    /// <summary>With an archive that is not in trial mode. From then on it uploads there, unless it records with --offline.</summary>
    public void Enrol(ArchiveProcess archive, string id) => TryEnrol(archive.EnrolUrl, archive.Invite(id)).Succeeded();

    public ToolResult TryEnrol(string url, params string[] code) => Run(["enrol", "--data", dataFolder, "--archive", url, "--code", .. code]);

    /// <summary>Records at full speed, to the end.</summary>
    /// <param name="options">Further options, such as --seconds N or --archive URL.</param>
    /// <returns>The recording's id.</returns>
    public string Record(string source, params string[] options) =>
        Run(["record", "--source", source, "--data", dataFolder, "--speed", "max", .. options]).Succeeded().Trim();

    /// <summary>Starts <c>record</c>, in real time unless the options say otherwise, and waits for the recording's id.</summary>
    public (RunningProcess Process, string Id) StartRecording(string source, params string[] options)
    {
        var process = Start(new(Programs.Gateway, ["record", "--source", source, "--data", dataFolder, .. options]));
        process.WaitUntil(() => process.Output.Length > 0, "the recording's id");
        return (process, process.Output.Trim());
    }

    /// <summary>Starts <c>run</c>, without waiting for it.</summary>
    /// <param name="settings">The settings file, apart from its data key.</param>
    public RunningProcess StartDaemon(string settings, params (string Name, string Value)[] environment)
    {
        File.WriteAllText(SettingsPath, $"data = '{dataFolder}'\n{settings}\n");
        var command = new ProcessStartInfo(Programs.Gateway, ["run", "--config", SettingsPath]);
        foreach (var (name, value) in environment)
        {
            command.Environment[name] = value;
        }

        return Start(command);
    }

    public ToolResult Upload(string archiveUrl, params string[] options) => Run(["upload", "--data", dataFolder, "--archive", archiveUrl, .. options]);

    public ToolResult Export(string id, string output) => Run("export", "--data", dataFolder, id, output);

    /// <summary>The rows of <c>list --json</c>.</summary>
    public JsonElement[] List() => [.. JsonElement.Parse(Run("list", "--data", dataFolder, "--json").Succeeded()).EnumerateArray()];

    public void Dispose() => started.ForEach(process => process.Dispose());

    private RunningProcess Start(ProcessStartInfo command)
    {
        started.Add(new(command));
        return started[^1];
    }
}
