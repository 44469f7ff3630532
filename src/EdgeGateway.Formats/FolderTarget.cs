namespace EdgeGateway.Formats;

/// <summary>Writes beside the final names and renames on <see cref="Publish"/>, so a failed export replaces nothing.</summary>
internal sealed class FolderTarget(string path) : IExportTarget, IDisposable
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

        var draft = Path.Combine(folder, $".{Guid.NewGuid():N}.part");
        files.Add((draft, Path.Combine(folder, Path.GetFileName(fileName))));
        return new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
    }

    public void Publish()
    {
        files.ForEach(file => File.Move(file.Draft, file.Final, overwrite: true));
        files.Clear();
    }

    public void Dispose() => files.ForEach(file => File.Delete(file.Draft));
}
