using System.Security.Cryptography;
using System.Text;
using EdgeGateway.Gateway.Security;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Linux;
using EdgeGateway.Signals;
using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Gateway;

/// <summary>A gateway's data folder, held by this process alone. Reading needs no hold: see <see cref="OpenRecording"/>.</summary>
internal sealed class DataFolder : IDisposable
{
    private const string IdFile = "gateway-id";

    private readonly SafeFileHandle hold;

    private DataFolder(SafeFileHandle hold, JournalStore store, GatewayIdentity? identity) => (this.hold, Store, Identity) = (hold, store, identity);

    public JournalStore Store { get; }

    /// <summary>Null unless the folder is enrolled. A renewal replaces it, so ask each time.</summary>
    public GatewayIdentity? Identity { get; private set; }

    /// <param name="id">The gateway's id for a new folder; without one it is made up.</param>
    public static DataFolder Hold(string path, string? id = null)
    {
        if (id is not null && !GatewayId.IsValid(id))
        {
            throw new UsageException($"A gateway's id is {GatewayId.Rule}.");
        }

        path = Path.GetFullPath(path);
        if (!Directory.Exists(path))
        {
            Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            FileSystem.SyncFolder(Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(path))!);
        }

        var hold = FileSystem.TryLock(path) ?? throw new UserException($"Another edge-gateway is using {path}.");
        try
        {
            var disk = new LinuxDisk(path);
            return new(hold, new(disk, new(IdOf(disk, id))), GatewayIdentity.Load(path));
        }
        catch
        {
            hold.Dispose();
            throw;
        }
    }

    public static LinuxDisk DiskAt(string path) => Directory.Exists(path) ? new(path) : throw new UserException($"There is no data folder {path}.");

    public static JournalRecording OpenRecording(IDisk disk, Guid id) => disk.Exists(Segment.FolderOf(id))
        ? new(FileEntrySource.OfRecording(disk, id))
        : throw new UserException($"There is no recording {id} in the data folder. The list command shows the ids.");

    /// <summary>The id as its file has it, without a hold on the folder.</summary>
    public static string? ReadId(IDisk disk) => disk.Exists(IdFile) && Encoding.ASCII.GetString(disk.ReadAll(IdFile)).Trim() is var id && GatewayId.IsValid(id) ? id : null;

    public void Dispose() => hold.Dispose();

    /// <summary>Entries name their gateway, so a folder keeps its id for good, and the entries can restore a damaged one.</summary>
    private static string IdOf(LinuxDisk disk, string? wanted)
    {
        var stored = ReadId(disk);
        var id = stored ?? IdInEntries(disk) ?? wanted ?? $"gw-{RandomNumberGenerator.GetHexString(10, lowercase: true)}";
        if (wanted is not null && wanted != id)
        {
            throw new UserException($"The data folder belongs to gateway {id}, not {wanted}. Keep that id, or use a new folder.");
        }

        if (id != stored)
        {
            disk.Replace(IdFile, Encoding.ASCII.GetBytes(id + "\n"));
        }

        return id;
    }

    private static string? IdInEntries(LinuxDisk disk) => Segment.RecordingsOn(disk)
        .SelectMany(recording => Segment.Find(disk, recording))
        .SelectMany(segment => EntryFile.Intact(disk, segment.Path))
        .FirstOrDefault()?.Envelope.Gateway;
}
