using EdgeGateway.Formats.Reading;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats;

/// <summary>Writes beside the final names and renames on <see cref="Publish"/>, so a failed export replaces nothing.</summary>
internal sealed class FolderTarget(string path, IReadOnlyList<string> inputs) : IExportTarget, IDisposable
{
    private readonly string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
    private readonly List<(string Draft, string Final)> files = [];

    public string FileName { get; } = Path.GetFileName(path);

    public Stream Create(string fileName)
    {
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"The folder {folder} does not exist.");
        }

        var final = Path.Combine(folder, Path.GetFileName(fileName));
        if (Directory.Exists(final))
        {
            throw new UserException($"Cannot write {final}: a folder has that name.");
        }

        // Letter case is ignored, as memory cards ignore it, and as a header does when it looks for its companions.
        if (inputs.Select(CompanionFile.RealPath).Contains(CompanionFile.RealPath(final), StringComparer.OrdinalIgnoreCase))
        {
            throw new UserException($"Writing {FileName} would replace the input's file {final}. Choose another name or folder.");
        }

        var draft = Path.Combine(folder, $".{Guid.NewGuid():N}.part");
        files.Add((draft, final));
        return new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
    }

    public void Publish()
    {
        // A power cut must not leave an empty file where an older export was.
        foreach (var (draft, _) in files.Where(file => File.Exists(file.Final)))
        {
            using var handle = File.OpenHandle(draft, access: FileAccess.Write);
            FileSystem.Sync(handle, draft);
        }

        // The main file comes last: whoever sees it also finds its companions.
        foreach (var (draft, final) in files.OrderBy(file => Path.GetFileName(file.Final) == FileName))
        {
            File.Move(draft, final, overwrite: true);
        }

        files.Clear();
    }

    public void Dispose() => files.ForEach(file => File.Delete(file.Draft));
}
