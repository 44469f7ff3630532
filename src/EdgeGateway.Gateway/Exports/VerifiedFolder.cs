using System.Security.Cryptography;
using EdgeGateway.Formats.Bids;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Exports;

/// <summary>Writes drafts below a folder. They get their names only once the device has given each of them back as it was written.</summary>
internal sealed class VerifiedFolder(string root) : IFileTree, IDisposable
{
    private const int MaxTextBytes = 4 << 20;
    private const int ChunkBytes = 1 << 16;

    private readonly List<(string Draft, string Final, DraftStream Written)> files = [];
    private readonly List<string> createdFolders = [];

    /// <summary>Called before each write, which it may refuse by throwing.</summary>
    public Action? Writing { get; init; }

    public bool Holds(string path) => Path.Exists(Inside(path));

    public string? ReadText(string path) => new FileInfo(Inside(path)) switch
    {
        { Exists: false } => null,
        { Length: > MaxTextBytes } => throw new UserException($"The dataset's {path} is larger than {MaxTextBytes} bytes. Export to another folder."),
        var file => File.ReadAllText(file.FullName),
    };

    public Stream CreateAt(string path)
    {
        var final = Inside(path);
        var folder = Path.GetDirectoryName(final)!;
        CreateFolder(folder);
        var draft = Path.Combine(folder, $".{Guid.NewGuid():N}.part");
        files.Add((draft, final, new(draft, Writing)));
        return new BufferedStream(files[^1].Written, ChunkBytes);
    }

    /// <param name="report">The share that is read back, from 0 to 1.</param>
    public void Publish(Action<double> report, CancellationToken cancellation)
    {
        var (total, done, chunk) = (files.Sum(file => file.Written.Length), 0L, new byte[ChunkBytes]);
        foreach (var (draft, final, written) in files)
        {
            FileSystem.DropFromCache(draft);
            using var file = new FileStream(draft, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            while (file.Read(chunk) is > 0 and var count)
            {
                cancellation.ThrowIfCancellationRequested();
                hash.AppendData(chunk, 0, count);
                report((double)(done += count) / total);
            }

            if (!hash.GetCurrentHash().SequenceEqual(written.Digest))
            {
                throw new UserException($"{Path.GetFileName(final)} reads back differently: the device is faulty. Use another.");
            }
        }

        files.ForEach(file => File.Move(file.Draft, file.Final, overwrite: true));
        foreach (var folder in files.Select(file => file.Final).Concat(createdFolders).Select(Path.GetDirectoryName).Distinct())
        {
            FileSystem.SyncFolder(folder!);
        }

        files.Clear();
        createdFolders.Clear();
    }

    public void Dispose()
    {
        try
        {
            files.ForEach(file => file.Written.Dispose());
            files.ForEach(file => File.Delete(file.Draft));
            createdFolders.AsEnumerable().Reverse().ToList().ForEach(Directory.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The stick is gone or faulty, and the failure that led here says so.
        }
    }

    private void CreateFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            // A stick's mount point that has vanished must not be made again on the card.
            var parent = Path.GetDirectoryName(folder)!;
            if (folder != root)
            {
                CreateFolder(parent);
            }

            createdFolders.Add(Directory.Exists(parent) ? Directory.CreateDirectory(folder).FullName : throw new UserException($"The folder {parent} does not exist."));
        }
    }

    /// <summary>A stick comes from anywhere, and a link on it could lead to the gateway's own files.</summary>
    private string Inside(string path)
    {
        var full = Path.Combine(root, path);
        for (var step = full; step.Length >= root.Length && step != "/"; step = Path.GetDirectoryName(step)!)
        {
            if (new FileInfo(step).LinkTarget is not null)
            {
                throw new UserException($"{step} is a link, which is not followed.");
            }
        }

        return full;
    }
}
