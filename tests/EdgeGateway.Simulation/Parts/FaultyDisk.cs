using EdgeGateway.Journal.Storage;

namespace EdgeGateway.Simulation.Parts;

/// <summary>A file system that keeps only what POSIX promises: bytes once their file is synced, names once their folder is.</summary>
internal sealed class FaultyDisk(World world) : IDisk
{
    private const int InputOutputError = 5;
    private const int NoSpace = 28;
    private const int RoomyPages = 1 << 20;

    private readonly List<NameChange> unsynced = [];
    private Dictionary<string, Inode> names = [];
    private Dictionary<string, Inode> storedNames = [];
    private int capacityPages = RoomyPages;

    /// <summary>Raised with a file's path and bytes before it goes.</summary>
    public event Action<string, Inode>? Deleting;

    /// <summary>Raised when a call fails or stalls.</summary>
    public event Action<Fault>? Troubled;

    /// <summary>The process dies in the call that brings this to 0.</summary>
    public int? CallsUntilHalt { get; set; }

    public double FailsUntil { get; set; }

    public double FullUntil { get; private set; }

    public double NextStallSeconds { get; set; }

    public IReadOnlyDictionary<string, Inode> Files => names;

    public long FreeBytes => (long)Math.Max(0, (world.Now < FullUntil ? capacityPages : RoomyPages) - UsedPages) * Inode.PageBytes;

    private int UsedPages => names.Values.Sum(file => file.Pages);

    public void Fill(double until) => (capacityPages, FullUntil) = (UsedPages + world.Random.Next(3), until);

    public void Mend() => (CallsUntilHalt, FailsUntil, FullUntil, NextStallSeconds) = (null, 0, 0, 0);

    public void LosePower()
    {
        foreach (var change in unsynced)
        {
            var lands = world.Chance(0.5);
            var isRename = change is { Removed: not null, Added: not null };
            world.Fire(isRename ? (lands ? Fault.RenameLanded : Fault.RenameVanished) : lands ? Fault.NameLanded : Fault.NameVanished, change.Added ?? change.Removed);
            if (lands)
            {
                change.ApplyTo(storedNames);
            }
        }

        unsynced.Clear();
        storedNames = storedNames.Where(name => IsReachable(name.Key)).ToDictionary();
        names = new(storedNames);
        foreach (var file in names.Values)
        {
            file.LosePower(world);
        }
    }

    /// <summary>Of a card that has no power.</summary>
    public FaultyDisk Clone()
    {
        var copies = names.ToDictionary(name => name.Key, name => name.Value.Clone());
        return new(world) { names = copies, storedNames = new(copies) };
    }

    public IReadOnlyList<string> List(string folder) =>
        [.. names.Keys.Where(path => Path.GetDirectoryName(path.AsSpan()).SequenceEqual(folder)).Select(path => Path.GetFileName(path))];

    public bool Exists(string path) => names.ContainsKey(path);

    public IDiskFile OpenToRead(string path) => new OpenFile(this, names.GetValueOrDefault(path) ?? throw new FileNotFoundException(path));

    public IDiskFile OpenToWrite(string path)
    {
        Step();
        if (!Exists(path))
        {
            Change(new(null, Disks.FolderOf(path) is { Length: > 0 } folder && !Exists(folder) ? throw new DirectoryNotFoundException(folder) : path, new()));
        }

        return OpenToRead(path);
    }

    public void CreateFolder(string folder)
    {
        if (folder != "" && !Exists(folder))
        {
            CreateFolder(Disks.FolderOf(folder));
            Step();
            Change(new(null, folder, new()));
        }
    }

    public void SyncFolder(string folder)
    {
        BeginSync(null);
        bool IsInFolder(NameChange change) => Disks.FolderOf(change.Added ?? change.Removed!) == folder;
        unsynced.FindAll(IsInFolder).ForEach(change => change.ApplyTo(storedNames));
        unsynced.RemoveAll(IsInFolder);
    }

    public void Rename(string path, string destination)
    {
        Step();
        Change(new(path, destination, names[path]));
    }

    public void Delete(string path)
    {
        Step();
        if (names.TryGetValue(path, out var file))
        {
            Deleting?.Invoke(path, file);
            world.Log?.Invoke($"delete {Path.GetFileName(path)}");
            Change(new(path, null, file));
        }
    }

    private bool IsReachable(string path) => path == "" || (storedNames.ContainsKey(path) && IsReachable(Disks.FolderOf(path)));

    private void Change(NameChange change)
    {
        change.ApplyTo(names);
        unsynced.Add(change);
    }

    private void Step()
    {
        if (--CallsUntilHalt <= 0)
        {
            throw new HaltException();
        }
    }

    private void BeginSync(Inode? file)
    {
        if (NextStallSeconds > 0)
        {
            Trouble(Fault.SyncStalled);
            world.Now += NextStallSeconds;
            NextStallSeconds = 0;
        }

        Step();
        if (world.Now < FailsUntil)
        {
            Trouble(Fault.SyncFailed);
            file?.ForgetDirtyPages();
            throw new IOException("Input/output error", InputOutputError);
        }
    }

    private void Write(Inode file, int offset, ReadOnlySpan<byte> bytes)
    {
        Step();
        var fits = world.Now < FullUntil ? (int)Math.Clamp((file.Pages * Inode.PageBytes) + FreeBytes - offset, 0, bytes.Length) : bytes.Length;
        file.Write(offset, bytes[..fits]);
        if (fits < bytes.Length)
        {
            Trouble(Fault.DiskFull);
            throw new IOException("No space left on device", NoSpace);
        }
    }

    private void Trouble(Fault fault)
    {
        world.Fire(fault);
        Troubled?.Invoke(fault);
    }

    private sealed record NameChange(string? Removed, string? Added, Inode File)
    {
        public void ApplyTo(Dictionary<string, Inode> names)
        {
            names.Remove(Removed ?? "");
            if (Added is not null)
            {
                names[Added] = File;
            }
        }
    }

    private sealed class OpenFile(FaultyDisk disk, Inode file) : IDiskFile
    {
        public long Length => file.Length;

        public int Read(long offset, Span<byte> bytes) => file.Read(offset, bytes);

        public void Write(long offset, ReadOnlySpan<byte> bytes) => disk.Write(file, (int)offset, bytes);

        public void Sync()
        {
            disk.BeginSync(file);
            file.Sync();
        }

        public void Dispose()
        {
        }
    }
}
