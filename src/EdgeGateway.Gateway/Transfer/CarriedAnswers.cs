using System.Text;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Gateway.Transfer;

/// <summary>
/// Orders answers that come by stick, weeks late and in any order, without a clock. A query's ticket names the epoch
/// that the run's receipts had when it was asked, so the answer's epoch is that one or a later one.
/// </summary>
internal static class CarriedAnswers
{
    public static Query QueryFor(StoredRun run) => new(LinkJson.Version, TicketOf(run), run.Recording, run.Id);

    /// <summary>False for a receipt that may be older than what is known, and so from before a restore.</summary>
    public static bool IsCurrent(Receipt receipt, StoredRun run) =>
        receipt.Epoch is not null && (receipt.Epoch == run.Delivery.Epoch || (receipt.IsAnswer && receipt.Ticket == TicketOf(run)));

    private static Ticket TicketOf(StoredRun run) => new(new((long)Digest.Of(Encoding.UTF8.GetBytes(run.Delivery.Epoch ?? "")).Low), Number: 0);
}
