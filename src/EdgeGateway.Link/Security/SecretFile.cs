using EdgeGateway.Linux;

namespace EdgeGateway.Link.Security;

/// <summary>Files that only their owner may read, and that a power cut leaves whole or absent.</summary>
internal static class SecretFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static void CreateFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
            FileSystem.SyncFolder(ParentOf(folder));
        }
    }

    /// <param name="overwrite">Without it, a file that is there already, or that another process writes first, stays.</param>
    public static void Write(string path, ReadOnlySpan<byte> bytes, bool overwrite)
    {
        var draft = $"{path}.{Guid.NewGuid():N}.new";
        try
        {
            using (var file = new FileStream(draft, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = OwnerOnly, BufferSize = 0 }))
            {
                file.Write(bytes);
                FileSystem.Sync(file.SafeFileHandle, draft);
            }

            if (overwrite || !File.Exists(path))
            {
                File.Move(draft, path, overwrite);
            }
        }
        catch (IOException) when (!overwrite && File.Exists(path))
        {
            // Another process was first.
        }
        finally
        {
            File.Delete(draft);
        }

        FileSystem.SyncFolder(ParentOf(path));
    }

    private static string ParentOf(string path) => Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))!;
}
