using EdgeGateway.Archive.Database;
using EdgeGateway.Signals;

namespace EdgeGateway.Archive.Commands;

/// <summary>What <c>serve</c> keeps in the data folder: its lock, and notes that let the other commands do with --data alone.</summary>
internal static class ServedFolder
{
    public const string OutsideDatabase = "outside-database";
    public const string PageAddress = "page-address";

    private const UnixFileMode ReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static IDisposable Claim(string folder)
    {
        Directory.CreateDirectory(folder, ReadWrite | UnixFileMode.UserExecute);
        return FileLock.TryExclusive(Path.Combine(folder, "serve.lock")) ?? throw new UserException($"Another edge-archive is already serving {folder}.");
    }

    /// <param name="text">Null removes the note.</param>
    public static void Write(string folder, string note, string? text)
    {
        var path = Path.Combine(folder, note);
        if (text is null)
        {
            File.Delete(path);
        }
        else if (text != Read(folder, note))
        {
            using var writer = new StreamWriter(path, new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, UnixCreateMode = ReadWrite });
            writer.Write(text);
        }
    }

    public static string? Read(string folder, string note) => Path.Combine(folder, note) is var path && File.Exists(path) ? File.ReadAllText(path) : null;
}
