namespace EdgeGateway.Journal.Storage;

/// <summary>A file of ballast. When the disk is full it is dropped, which leaves room for the open blocks and for days of gap entries.</summary>
internal sealed class SpaceReserve(IDisk disk, int bytes)
{
    public const int DefaultBytes = 4 << 20;

    private const string Path = "reserve";
    private const int ChunkBytes = 1 << 16;

    public int Bytes => bytes;

    public void Spend() => disk.Delete(Path);

    /// <summary>True once the ballast is in place. It is laid only where half as much again stays free for samples.</summary>
    public bool TryRestore()
    {
        try
        {
            if (disk.Exists(Path))
            {
                return true;
            }

            if (disk.FreeBytes < bytes + (bytes / 2))
            {
                return false;
            }

            // Noise, as a file system that compresses would store zeros in no room.
            var chunk = new byte[Math.Min(bytes, ChunkBytes)];
            Random.Shared.NextBytes(chunk);
            using var file = disk.OpenToWrite(Path);
            for (var offset = 0; offset < bytes; offset += chunk.Length)
            {
                file.Write(offset, chunk);
            }

            file.Sync();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
