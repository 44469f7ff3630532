using System.Text;
using System.Text.Json;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>The workspaces in the data folder, and which of them is chosen. Any thread may use it.</summary>
internal sealed class WorkspaceStore(IDisk disk)
{
    /// <summary>The devices as the settings name them, and nothing more.</summary>
    public static Workspace Plain { get; } = new("plain") { Description = "The devices as they are" };

    private const string Folder = "workspaces";
    private const string ChoiceFile = "workspace";

    public Workspace Selected => disk.Exists(ChoiceFile) ? Load(Encoding.UTF8.GetString(disk.ReadAll(ChoiceFile)).Trim()) : Plain;

    public void Select(string name) => disk.Replace(ChoiceFile, Encoding.UTF8.GetBytes(Load(name).Name + "\n"));

    public Workspace Load(string name) => name == Plain.Name ? Plain
        : disk.List(Folder).Contains($"{name}.json") ? JsonSerializer.Deserialize(disk.ReadAll($"{Folder}/{name}.json"), WorkspaceJson.Default.Workspace)!
        : throw new UserException($"There is no workspace '{name}'.");
}
