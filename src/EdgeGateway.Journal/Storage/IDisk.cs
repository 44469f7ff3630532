namespace EdgeGateway.Journal.Storage;

/// <summary>
/// All that the journal asks of a file system, so that a simulation can stand in for it. Paths are relative to the
/// data folder. Nothing is durable until it is synced: a file's bytes by the file, its name by its folder.
/// </summary>
internal interface IDisk
{
    long FreeBytes { get; }

    /// <summary>The names in a folder; none if there is no such folder.</summary>
    IReadOnlyList<string> List(string folder);

    bool Exists(string path);

    IDiskFile OpenToRead(string path);

    /// <summary>Creates the file if need be, and keeps what it holds.</summary>
    IDiskFile OpenToWrite(string path);

    void CreateFolder(string folder);

    void SyncFolder(string folder);

    /// <summary>Replaces <paramref name="destination"/> in one step. A folder needs a name that is free.</summary>
    void Rename(string path, string destination);

    /// <summary>Deletes a file, or a folder with all in it, if it is there.</summary>
    void Delete(string path);
}

internal interface IDiskFile : IDisposable
{
    long Length { get; }

    /// <summary>Reads fewer bytes than asked for only at the end of the file.</summary>
    int Read(long offset, Span<byte> bytes);

    void Write(long offset, ReadOnlySpan<byte> bytes);

    /// <summary>After a failure the unsynced bytes must be written again: the kernel may have dropped them.</summary>
    void Sync();
}

internal static class Disks
{
    public static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";

    public static string DraftOf(string path) => path + ".new";

    public static byte[] ReadAll(this IDisk disk, string path)
    {
        using var file = disk.OpenToRead(path);
        var bytes = new byte[file.Length];
        return bytes[..file.Read(0, bytes)];
    }

    /// <summary>After a power cut the file holds all of the old bytes or all of the new.</summary>
    public static void Replace(this IDisk disk, string path, ReadOnlySpan<byte> bytes)
    {
        var draft = DraftOf(path);
        disk.Delete(draft);
        using (var file = disk.OpenToWrite(draft))
        {
            file.Write(0, bytes);
            file.Sync();
        }

        disk.Rename(draft, path);
        disk.SyncFolder(FolderOf(path));
    }

    /// <summary>Creates a folder whose name, and those of its parents, survive a power cut.</summary>
    public static void CreateDurableFolder(this IDisk disk, string folder)
    {
        disk.CreateFolder(folder);
        for (var child = folder; child != ""; child = FolderOf(child))
        {
            disk.SyncFolder(FolderOf(child));
        }
    }
}
