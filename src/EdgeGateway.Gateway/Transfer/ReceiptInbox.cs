using System.Security.Cryptography;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;
using EdgeGateway.Link.Transfer;
using EdgeGateway.Link.Uploading;

namespace EdgeGateway.Gateway.Transfer;

/// <summary>Receipts from a stick wait in the data folder for the process that holds it, and for the thread that owns the receipts.</summary>
internal sealed class ReceiptInbox(JournalStore store, string dataFolder, ECDsa? archiveKey)
{
    private const string Folder = "inbox";
    private const string Ending = ".receipts";

    /// <summary>A run's receipts were replaced by those of a later epoch.</summary>
    public event Action? EpochChanged;

    /// <returns>The file, which goes once its receipts are saved.</returns>
    public static string Drop(IDisk disk, IEnumerable<byte[]> receipts)
    {
        var path = $"{Folder}/{Guid.NewGuid():N}{Ending}";
        disk.CreateDurableFolder(Folder);
        disk.Replace(path, Stick.Join(receipts));
        return path;
    }

    public void Take()
    {
        foreach (var name in store.Disk.List(Folder).Where(name => name.EndsWith(Ending, StringComparison.Ordinal)))
        {
            try
            {
                Take(Stick.ReadList(Path.Combine(dataFolder, Folder, name)));
                store.SaveDeliveries();
            }
            finally
            {
                // Whatever went wrong, the next trip asks again.
                store.Disk.Delete($"{Folder}/{name}");
            }
        }
    }

    private void Take(List<byte[]> messages)
    {
        var (runs, indexes, losses) = (store.Runs.ToLookup(run => (run.Recording, run.Id)), new SegmentIndexes(store.Disk), new LossReporter(store));
        foreach (var message in messages)
        {
            if (Receipt.Decode(message, archiveKey: null) is not { Recording: { } recording, Run: { } id, Epoch: { } epoch } receipt
                || receipt.Gateway != store.Author.Gateway
                || runs[(recording, id)].FirstOrDefault() is not { } run
                || !CarriedAnswers.IsCurrent(receipt, run)
                || (!receipt.IsAnswer && receipt.Ranges.All(range => run.Delivery.Settled.Covers(range.First, range.Last)))
                || Receipt.Decode(message, archiveKey) is null)
            {
                continue;
            }

            // Within an epoch the archive only gains, so there an old answer takes nothing back.
            if (run.Delivery.Epoch != epoch)
            {
                run.Delivery.Reset(epoch);
                EpochChanged?.Invoke();
            }

            new RunUpload(run, store.Disk, indexes, losses).TakeReceipt(receipt);
            if (receipt is { IsAnswer: true, Ranges.Count: < Receipt.MaxRanges })
            {
                SettleWhatIsGone(run, new(receipt.Ranges.Select(range => new NumberRange(range.First, range.Last))), indexes, losses);
            }
        }

        losses.Declare();
    }

    /// <summary>
    /// What the card can no longer give is in the archive or lost. Damage shows at the start of what the archive lacks,
    /// as all else has travelled, so the backlog need not be read.
    /// </summary>
    private void SettleWhatIsGone(StoredRun run, RangeSet claimed, SegmentIndexes indexes, LossReporter losses)
    {
        foreach (var (first, last) in run.Delivery.Settled.MissingBetween(0, run.Count - 1).ToList())
        {
            for (var number = first; number <= last; number++)
            {
                var segment = run.SegmentOf(number);
                if (segment is not null && IsIntact(segment, indexes.Find(segment, number)))
                {
                    // What a restored archive asks for again is in none of its backups, so it is kept as long as new data.
                    run.Delivery.ForgetAge(segment);
                    number = segment.IsReleased ? number : segment.End - 1;
                }
                else if (claimed.Contains(number))
                {
                    run.Delivery.AddReceipt(new(number, number));
                }
                else
                {
                    losses.Add(run, segment, number);
                }
            }
        }
    }

    private bool IsIntact(Segment segment, IndexedEntry? entry)
    {
        using var file = entry is null ? null : store.Disk.OpenToRead(segment.Path);
        return file is not null && EntryFile.Load(file, entry!) is not null;
    }
}
