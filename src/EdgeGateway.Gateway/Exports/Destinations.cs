using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Linux;

namespace EdgeGateway.Gateway.Exports;

/// <param name="Id">What a browser names it by. It never sends a path.</param>
/// <param name="OnCard">It shares its file system with the data folder.</param>
internal sealed record Destination(string Id, string Folder, long FreeBytes, bool OnCard);

/// <summary>Finds where copies may go: mounted removable disks, and the folders in the settings.</summary>
/// <param name="system">The folder that holds proc and sys.</param>
internal sealed partial class Destinations(string dataFolder, IReadOnlyList<string> folders, string system = "/")
{
    public List<Destination> Find()
    {
        var mounts = File.ReadLines(Path.Combine(system, "proc/self/mountinfo")).Select(line => line.Split(' ')).Select(MountOf).ToList();
        Mount? Holding(string path) => mounts.Where(mount => $"{path}/".StartsWith($"{mount.Folder.TrimEnd('/')}/", StringComparison.Ordinal)).OrderBy(mount => mount.Folder.Length).LastOrDefault();
        var card = Holding(CompanionFile.RealPath(dataFolder));

        // A board may boot from USB, and its other partitions are no stick.
        string?[] ownDisks = [card?.Disk, Holding("/")?.Disk];
        var sticks = mounts.Where(mount => mount.IsWritable && mount.Disk is { } disk && !ownDisks.Contains(disk) && IsRemovable(disk)).DistinctBy(mount => mount.Device).Select(mount => mount.Folder);
        return
        [
            .. sticks.Concat(folders).Distinct().Where(Directory.Exists).Select(folder => new Destination(
                Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder)), 0, 8), folder, FileSystem.FreeBytes(folder), Holding(CompanionFile.RealPath(folder))?.Device == card?.Device)),
        ];
    }

    private static bool IsRemovable(string disk) =>
        disk.Contains("/usb", StringComparison.Ordinal) || (File.Exists($"{disk}/removable") && File.ReadAllText($"{disk}/removable").Trim() == "1");

    [GeneratedRegex(@"\\[0-7]{3}")]
    private static partial Regex OctalEscape();

    /// <param name="fields">Of a line in mountinfo: see proc_pid_mountinfo(5).</param>
    private Mount MountOf(string[] fields)
    {
        var link = new DirectoryInfo(Path.Combine(system, "sys/dev/block", fields[2]));
        var device = link.Exists ? link.ResolveLinkTarget(returnFinalTarget: true)?.FullName : null;
        return new(
            fields[2], OctalEscape().Replace(fields[4], code => $"{(char)Convert.ToInt32(code.Value[1..], 8)}"), fields[5].Split(',').Contains("rw"),
            File.Exists($"{device}/partition") ? Path.GetDirectoryName(device) : device);
    }

    /// <param name="Disk">The whole disk's folder in sysfs; null for a file system that has none.</param>
    private sealed record Mount(string Device, string Folder, bool IsWritable, string? Disk);
}
