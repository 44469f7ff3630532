namespace EdgeGateway.Archive.Database;

/// <summary>Locks between processes. .NET takes them with flock, so the kernel frees them when their holder dies.</summary>
internal static class FileLock
{
    private const int WouldBlock = 11;

    public static FileStream? TryExclusive(string path)
    {
        try
        {
            return Open(path, FileShare.None);
        }
        catch (IOException error) when (error.HResult == WouldBlock)
        {
            return null;
        }
    }

    public static async Task<FileStream> ExclusiveAsync(string path, CancellationToken cancellation)
    {
        while (true)
        {
            if (TryExclusive(path) is { } held)
            {
                return held;
            }

            await Task.Delay(50, cancellation);
        }
    }

    public static FileStream Shared(string path) => Open(path, FileShare.Read);

    private static FileStream Open(string path, FileShare share) => new(path, FileMode.OpenOrCreate, FileAccess.Read, share);
}
