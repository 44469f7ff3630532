using System.Globalization;

namespace EdgeGateway.EndToEnd.Tests.Faults;

/// <summary>A file system of the test's own. Where it cannot be mounted, the test skips.</summary>
internal sealed class Mount : IDisposable
{
    private const int SectorBytes = 512;

    private readonly TempFolder folder = new();
    private readonly string[] source;

    private Mount(Func<TempFolder, string[]> prepare)
    {
        Directory.CreateDirectory(Path);
        source = prepare(folder);
        if (Tool.Run("mount", [.. source, Path]) is { ExitCode: not 0 } refusal)
        {
            folder.Dispose();
            Assert.Skip($"This test mounts a file system, which needs root and, for an image, a loop device: {refusal.Errors}");
        }
    }

    public string Path => folder["mount"];

    /// <summary>What has reached the loop device, the file system's own journal included.</summary>
    public long DeviceBytesWritten
    {
        get
        {
            const int SectorsWritten = 6;
            var device = System.IO.Path.GetFileName(Tool.Run("findmnt", "-no", "SOURCE", Path).Succeeded().Trim());
            return SectorBytes * long.Parse(File.ReadAllText($"/sys/block/{device}/stat").Split(' ', StringSplitOptions.RemoveEmptyEntries)[SectorsWritten], CultureInfo.InvariantCulture);
        }
    }

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public static Mount Tmpfs(int mebibytes) => new(_ => ["-t", "tmpfs", "-o", $"size={mebibytes}m", "tmpfs"]);

    public static Mount Ext4Image()
    {
        const string Mkfs = "/sbin/mkfs.ext4";
        Assert.SkipUnless(File.Exists(Mkfs), "mkfs.ext4 is not installed (apt-get install e2fsprogs).");
        return new(folder =>
        {
            Tool.Run(Mkfs, "-q", "-b", "4096", "-E", "lazy_itable_init=0,lazy_journal_init=0", folder["image"], "64M").Succeeded();
            return ["-o", "loop,noatime", folder["image"]];
        });
    }

    public void Resize(int mebibytes) => Tool.Run("mount", "-o", $"remount,size={mebibytes}m", Path).Succeeded();

    /// <summary>Takes all room but so many bytes, until <see cref="MakeRoom"/>.</summary>
    public void Fill(long leaving = 0)
    {
        using var filler = new FileStream(this["filler"], FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
        var page = new byte[4096];
        try
        {
            while (Linux.FileSystem.FreeBytes(Path) > leaving)
            {
                filler.Write(page);
            }
        }
        catch (IOException failure) when (Linux.FileSystem.IsDiskFull(failure))
        {
            // The gateway took the last page.
        }
    }

    public void MakeRoom() => File.Delete(this["filler"]);

    /// <summary>EXT4_IOC_SHUTDOWN without a flush of the log: what was not synced is gone, and every later write fails.</summary>
    public void CutPower()
    {
        const string Shutdown = """
            import fcntl, os, struct, sys
            assert os.path.ismount(sys.argv[1])
            fcntl.ioctl(os.open(sys.argv[1], os.O_RDONLY), 0x8004587D, struct.pack("I", 2))
            """;
        Tool.Run(Tool.Python, "-S", "-c", Shutdown, Path).Succeeded();
    }

    public void Remount()
    {
        Tool.Run("umount", Path).Succeeded();
        Tool.Run("mount", [.. source, Path]).Succeeded();
    }

    public void Dispose()
    {
        Tool.Run("umount", "--lazy", Path).Succeeded();
        folder.Dispose();
    }
}
