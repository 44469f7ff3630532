using System.Buffers;
using System.Security.Cryptography;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Link.Uploading;

internal sealed record UplinkOptions
{
    public const int FullMessageBytes = 256 << 10;

    /// <summary>With it, only receipts that the archive signed count.</summary>
    public ECDsa? ArchiveKey { get; init; }

    /// <summary>A message takes further entries up to this size, or less on a thin link. A larger entry travels alone.</summary>
    public int MessageBytes { get; init; } = FullMessageBytes;

    public int WindowBytes { get; init; } = 4 << 20;

    public int WindowMessages { get; init; } = 16;

    /// <summary>The wait for a receipt. It doubles with each one that fails to come, up to a minute.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>How often an idle gateway asks whether the archive is still there, and still the same.</summary>
    public TimeSpan Heartbeat { get; init; } = TimeSpan.FromSeconds(60);
}

/// <param name="Payload">Valid until the next message is asked for.</param>
internal sealed record OutgoingMessage(string Leaf, ReadOnlyMemory<byte> Payload, Lane Lane = Lane.Events);

/// <summary>
/// Gets every entry receipted over a broker that may lose, repeat and reorder anything. It does no network I/O and
/// belongs to one thread. There is one cure for every doubt: a new session, which asks the archive what it has.
/// </summary>
internal sealed class Uplink
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private readonly JournalStore store;
    private readonly TimeProvider time;
    private readonly UplinkOptions options;
    private readonly SegmentIndexes indexes;
    private readonly Dictionary<StoredRun, RunUpload> uploads = [];
    private readonly List<Flight> flights = [];
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Backoff patience;
    private readonly Backoff retries;
    private readonly MessageSizer sizer;
    private Ticket ticket;
    private DateTime archiveTime;
    private bool hasBacklog;
    private TimeSpan deadline;
    private long heardAt;
    private (long Since, TimeSpan Wait, bool IsPaused)? retry;

    public Uplink(JournalStore store, TimeProvider time, UplinkOptions options)
    {
        (this.store, this.time, this.options) = (store, time, options);
        indexes = new(store.Disk);
        sizer = new(options.MessageBytes);
        Losses = new(store);
        patience = new(options.Patience, LongestWait, store.Author.Random);
        retries = new(options.Patience, LongestWait, store.Author.Random);
        deadline = patience.Next();
        StartSession();
    }

    /// <summary>The archive's time when a receipt arrived, and by how many seconds it may be off.</summary>
    public event Action<DateTime, double>? TimeHeard;

    public LossReporter Losses { get; }

    /// <summary>The archive's epoch, once it has answered in this session.</summary>
    public string? Epoch { get; private set; }

    public ArchiveContact? Contact => Epoch is null ? null : new(Epoch, archiveTime);

    /// <summary>A backlog is draining over a link that has nothing to spare.</summary>
    public bool IsStrained => hasBacklog && sizer.TargetBytes < UplinkOptions.FullMessageBytes;

    /// <summary>The archive's last refusal, until all that it refused is receipted.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Receipts in a row that did not come in time.</summary>
    public int Timeouts { get; private set; }

    /// <summary>In the archive's present epoch, every synced entry is receipted or declared lost.</summary>
    public bool IsDrained => Epoch is not null && store.Runs.All(run => run.Delivery.Epoch == Epoch && run.IsDelivered);

    /// <summary>All has been sent, and what is left the archive will not take however often it is offered.</summary>
    public bool IsRefused { get; private set; }

    /// <summary>Call on every new connection.</summary>
    public void StartSession()
    {
        (ticket, Epoch, retry) = (new(new(store.Author.Random()), 0), null, null);
        flights.Clear();
        foreach (var upload in uploads.Values)
        {
            upload.Forget();
        }
    }

    /// <summary>Call when a recording leaves the store, so that a late receipt cannot make its files count as lost.</summary>
    public void Forget(Guid recording)
    {
        flights.RemoveAll(flight => flight.Upload?.Run.Recording == recording);
        uploads.Keys.Where(run => run.Recording == recording).ToList().ForEach(run => uploads.Remove(run));
        Losses.Forget(recording);
    }

    /// <summary>The next message to publish, or null for now. Ask again after a receipt, a sync, or about a second.</summary>
    /// <param name="upTo">The last lane that may be served; null for none.</param>
    public OutgoingMessage? Next(Lane? upTo = Lane.Attachments)
    {
        if (flights.Count > 0 && time.GetElapsedTime(flights[0].HandedOverAt) > deadline)
        {
            (Timeouts, deadline) = (Timeouts + 1, patience.Next());
            StartSession();
        }
        else if (retry is var (since, wait, _) && time.GetElapsedTime(since) > wait)
        {
            StartSession();
        }

        if (retry is { IsPaused: true } || flights.Count >= options.WindowMessages || flights.Sum(flight => flight.Bytes) >= options.WindowBytes)
        {
            return null;
        }

        var message = Epoch is null ? null : NextQuery() ?? NextUpload(upTo);
        IsRefused = message is null && flights.Count == 0 && retry is not null;
        return message ?? (flights.Count == 0 && (Epoch is null || time.GetElapsedTime(heardAt) > options.Heartbeat) ? Ask(null) : null);
    }

    /// <summary>The broker has the last message. The wait for its receipt starts now, however thin the link was.</summary>
    public void HandedOver()
    {
        if (flights is [.., var last] && last.Ticket == ticket)
        {
            last.HandedOverAt = time.GetTimestamp();
            sizer.Observe(last.Bytes, time.GetElapsedTime(last.CreatedAt));
        }
    }

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        if (Receipt.Decode(bytes, options.ArchiveKey) is not { } receipt
            || receipt.Gateway != store.Author.Gateway
            || flights.Find(flight => flight.Ticket == receipt.Ticket) is not { } answered)
        {
            return;
        }

        if (receipt.Epoch is not null && Epoch is not null && receipt.Epoch != Epoch)
        {
            StartSession();
            return;
        }

        // The broker can put our ticket on any message, so a receipt must be about what we sent under it.
        var isAboutIt = receipt.Recording == answered.Upload?.Run.Recording && receipt.Run == answered.Upload?.Run.Id && receipt.IsAnswer == answered.IsQuery;
        if (!isAboutIt && receipt.Refusal is null)
        {
            return;
        }

        flights.Remove(answered);
        Hear(receipt, answered);
        var counted = isAboutIt && receipt.Epoch is { } epoch ? Take(receipt, answered, epoch) : 0;

        // A range that did not count, say for damage to the card since it was sent, is a doubt like one that is missing.
        var isWhole = receipt.Epoch is not null && counted >= answered.Entries;
        if (receipt.Refusal is not null || !isWhole)
        {
            Refusal = receipt.Refusal ?? "Entries were lost on the way.";
            retry = (retry?.Since ?? heardAt, retry?.Wait ?? retries.Next(), receipt.TryLater || retry is { IsPaused: true } || Epoch is null);
        }
        else if (retry is null && (!answered.IsQuery || IsDrained))
        {
            Refusal = null;
            patience.Reset();
            retries.Reset();
        }
    }

    private void Hear(Receipt receipt, Flight answered)
    {
        (heardAt, archiveTime, Timeouts) = (time.GetTimestamp(), receipt.Time, 0);
        var halfTrip = time.GetElapsedTime(answered.CreatedAt) / 2;
        if (answered.IsQuery)
        {
            TimeHeard?.Invoke(receipt.Time + halfTrip, halfTrip.TotalSeconds);
        }
        else
        {
            deadline = TimeSpan.FromTicks(Math.Max(options.Patience.Ticks, 4 * time.GetElapsedTime(answered.HandedOverAt).Ticks));
        }
    }

    private long Take(Receipt receipt, Flight answered, string epoch)
    {
        Epoch = epoch;
        if (answered.IsQuery)
        {
            answered.Upload?.TakeAnswer(receipt, epoch);
            return 0;
        }

        return answered.Upload!.TakeReceipt(receipt);
    }

    private OutgoingMessage? NextQuery()
    {
        foreach (var run in store.Runs.Reverse())
        {
            var upload = uploads.TryGetValue(run, out var known) ? known : uploads[run] = new(run, store.Disk, indexes, Losses);
            if (!upload.IsAsked && run.Delivery.Epoch == Epoch && run.IsDelivered)
            {
                upload.TrustStoredReceipts();
            }
            else if (!upload.IsAsked)
            {
                upload.IsAsked = true;
                return Ask(upload);
            }
        }

        return null;
    }

    private OutgoingMessage? NextUpload(Lane? upTo)
    {
        var waiting = store.Runs.Where(run => !run.IsDelivered).Select(uploads.GetValueOrDefault).Where(upload => upload is { IsAnswered: true }).ToList();
        for (var lane = Lane.Events; lane <= upTo; lane++)
        {
            foreach (var upload in lane == Lane.Events ? Enumerable.Reverse(waiting) : waiting)
            {
                buffer.ResetWrittenCount();
                Upload.WritePrefix(ticket with { Number = ticket.Number + 1 }, buffer);
                if (upload!.Fill(lane, buffer, sizer.TargetBytes) is > 0 and var entries)
                {
                    hasBacklog |= lane >= Lane.Backlog;
                    return Launch(Topics.Journal, buffer.WrittenMemory, upload, entries) with { Lane = lane };
                }
            }
        }

        hasBacklog &= upTo != Lane.Attachments;
        if (Losses.Declare())
        {
            StartSession();
        }

        return null;
    }

    private OutgoingMessage Ask(RunUpload? upload)
    {
        var query = new Query(LinkJson.Version, ticket with { Number = ticket.Number + 1 }, upload?.Run.Recording, upload?.Run.Id);
        return Launch(Topics.Query, LinkJson.Encode(query), upload, entries: 0);
    }

    private OutgoingMessage Launch(string leaf, ReadOnlyMemory<byte> payload, RunUpload? upload, int entries)
    {
        ticket = ticket with { Number = ticket.Number + 1 };
        flights.Add(new(ticket, upload, entries, payload.Length, time.GetTimestamp()));
        return new(leaf, payload);
    }

    /// <summary>A message that waits for its receipt.</summary>
    private sealed record Flight(Ticket Ticket, RunUpload? Upload, int Entries, int Bytes, long CreatedAt)
    {
        public bool IsQuery => Entries == 0;

        public long HandedOverAt { get; set; } = CreatedAt;
    }
}
