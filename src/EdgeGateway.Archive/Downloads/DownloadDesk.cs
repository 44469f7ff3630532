namespace EdgeGateway.Archive.Downloads;

/// <param name="Losses">What the format could not hold, and what was amiss in the recording.</param>
internal sealed record DownloadOutcome(bool Done, IReadOnlyList<string> Losses, string? Error = null)
{
    public static DownloadOutcome Pending { get; } = new(false, []);
}

/// <summary>
/// Limits running downloads and remembers how the latest ended. Losses are known only after the last byte,
/// too late for a header, so a client names its download with a ticket and asks afterwards.
/// </summary>
internal sealed class DownloadDesk
{
    /// <summary>Each download holds a thread for as long as its reader takes.</summary>
    public const int MaxRunning = 16;

    private const int MaxRemembered = 1000;

    private readonly OrderedDictionary<(string User, string Ticket), DownloadOutcome> outcomes = [];
    private readonly Lock gate = new();
    private int running;

    public bool TryBegin()
    {
        lock (gate)
        {
            var admitted = running < MaxRunning;
            running += admitted ? 1 : 0;
            return admitted;
        }
    }

    public void End()
    {
        lock (gate)
        {
            running--;
        }
    }

    public void Report(string user, string ticket, DownloadOutcome outcome)
    {
        lock (gate)
        {
            outcomes[(user, ticket)] = outcome;
            if (outcomes.Count > MaxRemembered)
            {
                outcomes.RemoveAt(0);
            }
        }
    }

    public DownloadOutcome OutcomeOf(string user, string ticket)
    {
        lock (gate)
        {
            return outcomes.GetValueOrDefault((user, ticket), DownloadOutcome.Pending);
        }
    }
}
