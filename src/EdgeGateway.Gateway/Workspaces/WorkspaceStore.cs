using System.Text;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <param name="Problem">Why its file cannot be used.</param>
internal sealed record WorkspaceEntry(string Name, string Description, bool ReadyMade, string? Problem = null);

/// <summary>The workspaces in the data folder, and which of them is chosen. Any thread may use it.</summary>
internal sealed class WorkspaceStore(IDisk disk)
{
    public const int MaxFiles = 100;

    private const string Folder = "workspaces", Extension = ".json";
    private const string ChoiceFile = "workspace";

    private readonly Lock gate = new();
    private volatile Choice? choice;

    /// <summary>Raised with the new <see cref="Problem"/>.</summary>
    public event Action<string?>? ProblemChanged;

    /// <summary>The devices as the settings name them, and nothing more.</summary>
    public static Workspace Plain { get; } = new("plain") { Description = "The devices as they are" };

    /// <summary>As it was when last chosen or saved, so asking reads nothing. <see cref="Plain"/> stands in for one that cannot be read.</summary>
    public Workspace Selected => (choice ?? Recall()).Workspace;

    /// <summary>Why <see cref="Selected"/> is not the chosen one.</summary>
    public string? Problem => choice?.Problem;

    public void Select(string name)
    {
        lock (gate)
        {
            var workspace = Load(name);
            if (Recall().Name != name)
            {
                disk.Replace(ChoiceFile, Encoding.UTF8.GetBytes(name + "\n"));
            }

            Keep(new(name, workspace));
        }
    }

    /// <summary>A file hides a ready-made workspace of its name, so that a new one in an update changes nobody's set-up.</summary>
    public Workspace Load(string name) => name == Plain.Name ? Plain
        : Files().Contains(name) ? Read(name)
        : ReadyMade.All.FirstOrDefault(ready => ready.Name == name) ?? throw Unknown(name);

    /// <summary>The user's own come first.</summary>
    public IReadOnlyList<WorkspaceEntry> List()
    {
        var files = Files();
        var ready = ReadyMade.All.Append(Plain).Where(workspace => !files.Contains(workspace.Name));
        return [.. files.Take(MaxFiles).Select(EntryOf), .. ready.Select(workspace => new WorkspaceEntry(workspace.Name, workspace.Description, ReadyMade: true))];
    }

    public void Save(Workspace workspace)
    {
        var (name, bytes) = (workspace.Name, WorkspaceFile.Write(WorkspaceRules.Check(workspace)));
        lock (gate)
        {
            if (Files() is var files && !files.Contains(name))
            {
                RefuseAsNew(name, files);
            }

            disk.CreateDurableFolder(Folder);
            disk.Replace(PathOf(name), bytes);
            if (Recall().Name == name)
            {
                Keep(new(name, workspace));
            }
        }
    }

    /// <summary>If it was the chosen one, <see cref="Plain"/> is chosen. A running recording keeps its own copy.</summary>
    public void Delete(string name)
    {
        lock (gate)
        {
            if (!Files().Contains(name))
            {
                throw new UserException($"{Load(name).Name} is ready-made, and cannot be deleted.");
            }

            if (Recall().Name == name)
            {
                Select(Plain.Name);
            }

            disk.Delete(PathOf(name));
            disk.SyncFolder(Folder);
        }
    }

    private static string PathOf(string name) => $"{Folder}/{name}{Extension}";

    private static UserException Unknown(string name) => new($"There is no workspace {TextFile.Quote(name)}.");

    private static bool IsUnreadable(Exception failure) => failure is UserException or IOException or UnauthorizedAccessException;

    private static void RefuseAsNew(string name, List<string> files)
    {
        if (ReadyMade.All.Append(Plain).Select(ready => ready.Name).Concat(files).FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } taken)
        {
            throw new UserException($"There is a {(files.Contains(taken) ? "" : "ready-made ")}workspace '{taken}'. Save this one under another name.");
        }

        if (files.Count >= MaxFiles)
        {
            throw new UserException($"A gateway holds up to {MaxFiles} workspaces. Delete one first.");
        }
    }

    /// <summary>Without the hidden files that editors and macOS leave.</summary>
    private List<string> Files() =>
        [.. disk.List(Folder).Where(file => file.EndsWith(Extension, StringComparison.Ordinal) && file[0] != '.').Select(file => file[..^Extension.Length]).Where(name => name != Plain.Name).Order(StringComparer.OrdinalIgnoreCase)];

    private byte[] ReadSmall(string path)
    {
        using (var file = disk.OpenToRead(path))
        {
            SavedText.CheckSize(file.Length);
        }

        return disk.ReadAll(path);
    }

    private Workspace Read(string name)
    {
        try
        {
            return WorkspaceFile.Read(ReadSmall(PathOf(name)), name);
        }
        catch (Exception failure) when (IsUnreadable(failure))
        {
            throw new UserException($"{PathOf(name)} cannot be used. {failure.Message}", failure);
        }
    }

    private WorkspaceEntry EntryOf(string name)
    {
        try
        {
            return new(name, Read(name).Description, ReadyMade: false);
        }
        catch (UserException failure)
        {
            return new(name, "", ReadyMade: false, failure.Message);
        }
    }

    private Choice Recall()
    {
        lock (gate)
        {
            string? name = null;
            try
            {
                return choice ?? Keep(new(name = disk.Exists(ChoiceFile) ? SavedText.Decode(ReadSmall(ChoiceFile)).Trim() : Plain.Name, Load(name)));
            }
            catch (Exception failure) when (IsUnreadable(failure))
            {
                return Keep(new(name, Plain, $"Workspace {Plain.Name} stands in for the chosen one. {failure.Message}"));
            }
        }
    }

    private Choice Keep(Choice made)
    {
        choice = made;
        ProblemChanged?.Invoke(made.Problem);
        return made;
    }

    /// <param name="Name">Null where even that cannot be read.</param>
    private sealed record Choice(string? Name, Workspace Workspace, string? Problem = null);
}
