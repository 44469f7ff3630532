using EdgeGateway.Linux;
using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Journal.Storage;

internal sealed class LinuxDisk(string root) : IDisk
{
    public long FreeBytes => FileSystem.FreeBytes(root);

    public IReadOnlyList<string> List(string folder) =>
        Directory.Exists(Full(folder)) ? [.. new DirectoryInfo(Full(folder)).EnumerateFileSystemInfos().Select(child => child.Name)] : [];

    public bool Exists(string path) => Path.Exists(Full(path));

    public IDiskFile OpenToRead(string path) => Open(path, FileMode.Open, FileAccess.Read);

    public IDiskFile OpenToWrite(string path) => Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite);

    public void CreateFolder(string folder) => Directory.CreateDirectory(Full(folder));

    public void SyncFolder(string folder) => FileSystem.SyncFolder(Full(folder));

    public void Rename(string path, string destination)
    {
        if (Directory.Exists(Full(path)))
        {
            Directory.Move(Full(path), Full(destination));
        }
        else
        {
            File.Move(Full(path), Full(destination), overwrite: true);
        }
    }

    public void Delete(string path)
    {
        if (Directory.Exists(Full(path)))
        {
            Directory.Delete(Full(path), recursive: true);
        }
        else if (File.Exists(Full(path)))
        {
            File.Delete(Full(path));
        }
    }

    private string Full(string path) => Path.Combine(root, path);

    private LinuxFile Open(string path, FileMode mode, FileAccess access)
    {
        try
        {
            return new(File.OpenHandle(Full(path), mode, access, FileShare.ReadWrite | FileShare.Delete), Full(path));
        }
        catch (UnauthorizedAccessException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    private sealed class LinuxFile(SafeFileHandle handle, string path) : IDiskFile
    {
        public long Length => RandomAccess.GetLength(handle);

        public int Read(long offset, Span<byte> bytes)
        {
            var total = 0;
            while (total < bytes.Length && RandomAccess.Read(handle, bytes[total..], offset + total) is > 0 and var read)
            {
                total += read;
            }

            return total;
        }

        public void Write(long offset, ReadOnlySpan<byte> bytes) => RandomAccess.Write(handle, bytes, offset);

        public void Sync() => FileSystem.Sync(handle, path);

        public void Dispose() => handle.Dispose();
    }
}
