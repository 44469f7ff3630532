using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Exports;

internal sealed record CopyRequest(IReadOnlyList<Guid> Recordings, string Format, string Destination);

/// <param name="Step">One of waiting, writing, verifying, verified and failed.</param>
/// <param name="Share">Of the step, from 0 to 1.</param>
internal sealed record CopyProgress(Guid Recording, string Step, double Share = 0, string? Error = null);

internal sealed record CopyStatus(bool Running, IReadOnlyList<CopyProgress> Recordings);

/// <summary>Copies recordings to a stick, one after the other, on a thread that lasts as long as the work. It goes on when the browser leaves.</summary>
internal sealed class Copier(Station station, Shelf shelf, Destinations destinations) : IDisposable
{
    private const int MaxRecordings = 1000;

    private readonly Lock gate = new();
    private CancellationTokenSource stop = new();
    private Task work = Task.CompletedTask;
    private volatile CopyProgress[] progress = [];

    public CopyStatus Status => new(!work.IsCompleted, [.. progress]);

    public CopyStatus Start(CopyRequest request)
    {
        var destination = destinations.Find().Find(found => found.Id == request.Destination) ?? throw new UserException("That stick is not there. Plug it in, and choose it again.");
        var recordings = request.Recordings.Count is > 0 and <= MaxRecordings
            ? request.Recordings.Distinct().Select(shelf.Require).ToList()
            : throw new UsageException($"Choose 1 to {MaxRecordings} recordings.");
        foreach (var recording in recordings)
        {
            ExportFormats.Check(recording, request.Format);
            if (recording.Running || recording.Released)
            {
                // Such a copy could take the place of a whole one.
                throw new UserException(recording.Running ? "A recording is copied once it has ended." : $"Part of recording {recording.Id} is now in the archive alone. Get it from there.");
            }
        }

        lock (gate)
        {
            if (!work.IsCompleted)
            {
                throw new UserException("A copy is running. Wait for it, or cancel it.");
            }

            stop.Dispose();
            (stop, progress) = (new(), [.. recordings.Select(recording => new CopyProgress(recording.Id, "waiting"))]);
            work = Task.Factory.StartNew(() => CopyAll(recordings, request.Format, destination, stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return Status;
        }
    }

    public void Cancel()
    {
        lock (gate)
        {
            stop.Cancel();
        }
    }

    public void Dispose()
    {
        Cancel();
        work.Wait();
        stop.Dispose();
    }

    private void CopyAll(List<StoredRecording> recordings, string format, Destination destination, CancellationToken cancellation)
    {
        foreach (var (index, recording) in recordings.Index())
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                Copy(recording, format, destination, (step, share) => progress[index] = new(recording.Id, step, Math.Min(1, share)), cancellation);
                progress[index] = new(recording.Id, "verified", 1);
            }
            catch (Exception failure)
            {
                progress[index] = new(recording.Id, "failed", Error: Explain(failure));
            }
        }
    }

    private void Copy(StoredRecording recording, string format, Destination destination, Action<string, double> report, CancellationToken cancellation)
    {
        var extent = shelf.ExtentOf(recording.Id);
        using var source = new MeteredSource(FileEntrySource.OfRecording(station.Store.Disk, recording.Id), readsSamplesTwice: format != ExportFormats.Journal, share => report("writing", share));
        using var journal = new JournalRecording(source);
        using var folder = new VerifiedFolder(Path.Combine(destination.Folder, format == ExportFormats.Bids ? "eeg-bids" : "eeg-recordings")) { Writing = destination.OnCard ? SpareTheCard : null };
        var losses = ExportFormats.Write(journal, ExportFormats.FileNameOf(recording, format), folder, cancellation);
        report("verifying", 0);
        folder.Publish(share => report("verifying", share), cancellation);
        shelf.NoteCopy(recording.Id, extent, new(destination.Folder, format, losses));
    }

    private void SpareTheCard()
    {
        if (station.Store.Disk.FreeBytes < station.Settings.Retention.MinFreeBytes)
        {
            throw new UserException("That folder lies on the gateway's own card, which needs its last room for recording.");
        }
    }

    private string Explain(Exception failure)
    {
        switch (failure)
        {
            case OperationCanceledException:
                return "The copy was cancelled.";
            case IOException full when full.IsDiskFull():
                return "The stick is full.";
            case UnauthorizedAccessException:
                return "The gateway may not write there. Mount the stick for the gateway's user.";
            case UserException or InvalidDataException or IOException:
                return failure.Message;
            default:
                station.Log.LogError(failure, "A copy failed.");
                return "The copy failed. The gateway's log has the cause.";
        }
    }

    /// <summary>Reports the share of an export's reading that is done, whatever its format.</summary>
    private sealed class MeteredSource(IEntrySource source, bool readsSamplesTwice, Action<double> report) : IEntrySource
    {
        private readonly long total = source.Index.Sum(entry => (readsSamplesTwice && entry.Envelope.Kind == EntryKind.Samples ? 2L : 1L) * entry.Envelope.EntryBytes);
        private long done;

        public IReadOnlyList<IndexedEntry> Index => source.Index;

        public IEnumerable<Entry?> Load(IEnumerable<IndexedEntry> entries) => source.Load(entries).Select(entry =>
        {
            report((double)(done += entry?.Envelope.EntryBytes ?? 0) / total);
            return entry;
        });

        public string CauseOfAbsence(RunId run, long number) => source.CauseOfAbsence(run, number);

        public void Dispose() => source.Dispose();
    }
}
