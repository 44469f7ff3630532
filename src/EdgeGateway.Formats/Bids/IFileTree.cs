namespace EdgeGateway.Formats.Bids;

/// <summary>Where a dataset goes: a folder that may hold one already, or a zip. Paths are relative, with slashes. One stream is open at a time.</summary>
internal interface IFileTree
{
    /// <summary>Whether the file was there before this export.</summary>
    bool Holds(string path);

    /// <summary>The file as it was before this export; null if there was none.</summary>
    string? ReadText(string path);

    Stream CreateAt(string path);
}

/// <summary>Lets a format's writer put its files beside <paramref name="mainPath"/>.</summary>
internal sealed class TreeTarget(IFileTree tree, string mainPath) : IExportTarget
{
    public string FileName => Path.GetFileName(mainPath);

    public Stream Create(string fileName) => tree.CreateAt(Path.Join(Path.GetDirectoryName(mainPath), Path.GetFileName(fileName)));
}
