using EdgeGateway.Archive.Ingest;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;
using EdgeGateway.Signals;

namespace EdgeGateway.Simulation;

/// <summary>Mistakes that the checks must catch. Each wraps a part that the product is handed, so the product has no switch for it.</summary>
internal enum PlantedBug
{
    None,
    NoSync,
    NoFolderSync,
    HiddenSyncFailure,
    ReceiptBeforeCommit,
    EpochSurvivesRestore,
    NeedlessGap,
    AlteredSample,
    LateMarker,
}

internal static class PlantedBugs
{
    public static IDisk Wrap(this PlantedBug bug, IDisk disk) =>
        bug is PlantedBug.NoSync or PlantedBug.NoFolderSync or PlantedBug.HiddenSyncFailure ? new CarelessDisk(disk, bug) : disk;

    public static IArchiveStore Wrap(this PlantedBug bug, IArchiveStore store) =>
        bug is PlantedBug.ReceiptBeforeCommit or PlantedBug.EpochSurvivesRestore ? new CarelessStore(store, bug) : store;

    public static SignalItem Wrap(this PlantedBug bug, SignalItem item)
    {
        switch (bug, item)
        {
            case (PlantedBug.NeedlessGap, SampleBlock block) when block.Row(0)[0] % 97 == 0:
                return new Gap(block.Stream, block.Position, block.Count, GapCause.DiskFault);
            case (PlantedBug.AlteredSample, SampleBlock block) when block.Row(0)[0] % 97 == 0:
                block.Words[^1] ^= 1;
                return block;
            case (PlantedBug.LateMarker, Marker marker):
                return marker with { OnsetSeconds = marker.OnsetSeconds + 0.04 };
            default:
                return item;
        }
    }

    private sealed class CarelessStore(IArchiveStore store, PlantedBug bug) : IArchiveStore
    {
        private const string FixedEpoch = "epoch-0";

        public async Task<string> CommitAsync(IReadOnlyList<Entry> entries, CancellationToken cancellation)
        {
            var (epoch, _) = await HoldingsAsync("", null, null, cancellation);
            try
            {
                await store.CommitAsync(entries, cancellation);
            }
            catch (Parts.ArchiveCrashException) when (bug == PlantedBug.ReceiptBeforeCommit)
            {
                // The receipt had left by then.
            }

            return epoch;
        }

        public async Task<(string Epoch, IReadOnlyList<ChainRange> Ranges)> HoldingsAsync(string gateway, Guid? recording, RunId? run, CancellationToken cancellation)
        {
            var (epoch, ranges) = await store.HoldingsAsync(gateway, recording, run, cancellation);
            return (bug == PlantedBug.EpochSurvivesRestore ? FixedEpoch : epoch, ranges);
        }
    }

    private sealed class CarelessDisk(IDisk disk, PlantedBug bug) : IDisk
    {
        public long FreeBytes => disk.FreeBytes;

        public IReadOnlyList<string> List(string folder) => disk.List(folder);

        public bool Exists(string path) => disk.Exists(path);

        public IDiskFile OpenToRead(string path) => new CarelessFile(disk.OpenToRead(path), bug);

        public IDiskFile OpenToWrite(string path) => new CarelessFile(disk.OpenToWrite(path), bug);

        public void CreateFolder(string folder) => disk.CreateFolder(folder);

        public void Rename(string path, string destination) => disk.Rename(path, destination);

        public void Delete(string path) => disk.Delete(path);

        public void SyncFolder(string folder)
        {
            if (bug != PlantedBug.NoFolderSync)
            {
                disk.SyncFolder(folder);
            }
        }
    }

    private sealed class CarelessFile(IDiskFile file, PlantedBug bug) : IDiskFile
    {
        public long Length => file.Length;

        public int Read(long offset, Span<byte> bytes) => file.Read(offset, bytes);

        public void Write(long offset, ReadOnlySpan<byte> bytes) => file.Write(offset, bytes);

        public void Dispose() => file.Dispose();

        public void Sync()
        {
            try
            {
                if (bug != PlantedBug.NoSync)
                {
                    file.Sync();
                }
            }
            catch (IOException) when (bug == PlantedBug.HiddenSyncFailure)
            {
                // As FileStream.Flush(true) does.
            }
        }
    }
}
