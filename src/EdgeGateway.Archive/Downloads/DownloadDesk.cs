using System.Threading.RateLimiting;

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
internal sealed class DownloadDesk : IDisposable
{
    /// <summary>Each download holds a thread for as long as its reader takes.</summary>
    private const int MaxRunning = 16;

    private const int MaxRemembered = 1000;

    private readonly OrderedDictionary<(string User, string Ticket), DownloadOutcome> outcomes = [];
    private readonly Lock gate = new();
    private readonly ConcurrencyLimiter running = new(new() { PermitLimit = MaxRunning });

    /// <summary>Takes a place among the running downloads, until the result is disposed of.</summary>
    public IDisposable Enter() => running.AttemptAcquire() is { IsAcquired: true } place
        ? place
        : throw new BadHttpRequestException($"{MaxRunning} downloads are running. Try again when one has ended.", StatusCodes.Status429TooManyRequests);

    public void Dispose() => running.Dispose();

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
