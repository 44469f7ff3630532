using System.Buffers;
using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Storage;

/// <summary>Who writes the journal, and with which keys.</summary>
internal sealed record JournalAuthor(string Gateway)
{
    public ECDsa? SigningKey { get; init; }

    /// <summary>The archive's public key, in sealed mode. A rotation replaces it for the runs to come.</summary>
    public ECDiffieHellman? SealingKey { get; set; }

    /// <summary>Replaced in simulations, so that a seed replays.</summary>
    public Func<long> Random { get; init; } = () => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long)));
}

/// <summary>Every run in a gateway's data folder. One process owns it at a time.</summary>
internal sealed class JournalStore
{
    private const string RemovedFolder = "removed";

    private ImmutableList<StoredRun> runs = [];

    /// <param name="reserveBytes">Room set aside, so that a full disk can still take the gap that tells of it.</param>
    public JournalStore(IDisk disk, JournalAuthor author, int reserveBytes = SpaceReserve.DefaultBytes)
    {
        Disk = disk;
        Author = author;
        Reserve = new(disk, reserveBytes);
        foreach (var recording in Segment.RecordingsOn(disk))
        {
            runs = runs.AddRange(RunLoader.Load(disk, recording));
        }
    }

    /// <summary>Raised on the writer's thread when more entries are synced.</summary>
    public event Action? Extended;

    public IDisk Disk { get; }

    public JournalAuthor Author { get; }

    public SpaceReserve Reserve { get; }

    /// <summary>For each run of this process that the disk stopped, the cause of the gap after it. It belongs to the writer's thread.</summary>
    public Dictionary<RunId, string> StopCauses { get; } = [];

    /// <summary>A snapshot.</summary>
    public ImmutableList<StoredRun> Runs => Volatile.Read(ref runs);

    /// <summary>The bytes that the archive has not receipted, reckoned by each file's share of entries.</summary>
    public long BacklogBytes => Runs.Sum(run => run.IsDelivered ? 0 : run.Segments.Sum(segment =>
        segment.Bytes * run.Delivery.Settled.MissingBetween(segment.First, segment.End - 1).Sum(range => range.Last - range.First + 1) / Math.Max(1, segment.End - segment.First)));

    public IEnumerable<StoredRun> RunsOf(Guid recording) => Runs.Where(run => run.Recording == recording);

    /// <summary>Makes synced entries visible to the uplink.</summary>
    public void Publish(StoredRun run, Segment segment)
    {
        var isNew = run.Segments.IsEmpty;
        run.Put(segment);
        if (isNew)
        {
            ImmutableInterlocked.Update(ref runs, list => list.Add(run));
        }

        Extended?.Invoke();
    }

    /// <summary>Adds a fact to a recording from outside its writer, as a run of one entry.</summary>
    public void AddNote<T>(Guid recording, EntryKind kind, T payload, JsonTypeInfo<T> type)
    {
        var run = new StoredRun(recording, ordinal: 0, new(Author.Random()));
        var bytes = new ArrayBufferWriter<byte>();
        var envelope = new Envelope { Gateway = Author.Gateway, Recording = recording, Run = run.Id, Ordinal = 0, Kind = kind };
        Entry.Write(envelope, JsonSerializer.SerializeToUtf8Bytes(payload, type), Author.SigningKey, bytes);

        var segment = new Segment(recording, 0, run.Id, 0) { End = 1, Bytes = bytes.WrittenCount };
        Disk.Replace(segment.Path, bytes.WrittenSpan);
        Publish(run, segment);
    }

    public void SaveDeliveries()
    {
        foreach (var recording in Runs.Where(run => run.Delivery.IsChanged).Select(run => run.Recording).Distinct().ToList())
        {
            var changed = RunsOf(recording).ToList();
            DeliveryFile.Save(Disk, recording, changed);
            changed.ForEach(run => run.Delivery.IsChanged = false);
        }
    }

    /// <summary>Deletes a recording with all that is known of it. A power cut leaves all of it or, after <see cref="FinishRemoval"/>, none.</summary>
    public void Remove(Guid recording)
    {
        // Half a recording would look like damage, and be declared lost to the archive.
        FinishRemoval();
        Disk.Rename(Segment.FolderOf(recording), RemovedFolder);
        ImmutableInterlocked.Update(ref runs, list => list.RemoveAll(run => run.Recording == recording));
        Disk.SyncFolder(Segment.RecordingsFolder);
        FinishRemoval();
    }

    public void FinishRemoval()
    {
        if (Disk.Exists(RemovedFolder))
        {
            Disk.Delete(RemovedFolder);
            Disk.SyncFolder("");
        }
    }
}
