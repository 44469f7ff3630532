using System.Globalization;

namespace EdgeGateway.Devices.Discovery;

/// <summary>The names and attributes in /sys and /dev. It opens no device. What is absent or unreadable is null or empty, as devices come and go.</summary>
/// <param name="root">The folder that stands for /. All paths in and out are as the system has them.</param>
internal sealed class SystemTree(string root)
{
    public static SystemTree Real { get; } = new("");

    public bool Exists(string path) => Path.Exists(root + path);

    public string[] List(string folder, string pattern = "*") =>
        Try<string[]>(() => [.. Directory.GetFileSystemEntries(root + folder, pattern).Select(path => path[root.Length..]).Order(StringComparer.Ordinal)]) ?? [];

    public string? Text(string path) => Try(() => File.ReadAllText(root + path).Trim('\0', '\n', ' '));

    public double? Number(string path) => long.TryParse(Text(path), CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Where a symbolic link leads.</summary>
    public string? Target(string path) => Try(() => new FileInfo(root + path).LinkTarget) is { } target ? Path.GetFullPath(target, Path.GetDirectoryName(path)!) : null;

    private static T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
