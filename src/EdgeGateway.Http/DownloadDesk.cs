using System.Threading.RateLimiting;
using EdgeGateway.Signals;
using Microsoft.AspNetCore.Http.Features;

namespace EdgeGateway.Http;

/// <param name="Losses">What the format could not hold, and what was amiss in the recording.</param>
internal sealed record DownloadOutcome(bool Done, IReadOnlyList<string> Losses, string? Error = null)
{
    public static DownloadOutcome Pending { get; } = new(false, []);
}

/// <summary>
/// Runs a limited number of downloads and remembers how the latest ended. Losses are known only after the last byte,
/// too late for a header, so a client names its download with a ticket and asks afterwards.
/// </summary>
/// <param name="maxRunning">Each download holds a thread for as long as its reader takes.</param>
internal sealed class DownloadDesk(int maxRunning) : IDisposable
{
    private const int MaxTicketLength = 64;
    private const int MaxRemembered = 1000;

    private readonly OrderedDictionary<(string User, string Ticket), DownloadOutcome> outcomes = [];
    private readonly Lock gate = new();
    private readonly ConcurrencyLimiter running = new(new() { PermitLimit = maxRunning });

    /// <param name="write">Sends the file, and gives what its format could not hold.</param>
    public async Task SendAsync(HttpContext http, string user, string ticket, Func<IReadOnlyList<string>> write)
    {
        if (ticket.Length > MaxTicketLength)
        {
            throw new UsageException($"A ticket has at most {MaxTicketLength} characters.");
        }

        try
        {
            using var place = running.AttemptAcquire();
            if (!place.IsAcquired)
            {
                throw new BadHttpRequestException($"{maxRunning} downloads are running. Try again when one has ended.", StatusCodes.Status429TooManyRequests);
            }

            // The writers are synchronous and a slow reader blocks them, so each gets a thread outside the pool.
            http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
            var losses = await Task.Factory.StartNew(write, http.RequestAborted, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            http.RequestAborted.ThrowIfCancellationRequested();
            Report(user, ticket, new(Done: true, losses));
        }
        catch (Exception error)
        {
            Report(user, ticket, new(Done: true, [], http.RequestAborted.IsCancellationRequested ? "The download was cancelled." : Problems.Explain(error).Detail));

            // Once bytes are out, the server cuts the connection, so that no client takes a part for the whole.
            throw;
        }
    }

    public DownloadOutcome OutcomeOf(string user, string ticket)
    {
        lock (gate)
        {
            return outcomes.GetValueOrDefault((user, ticket), DownloadOutcome.Pending);
        }
    }

    public void Dispose() => running.Dispose();

    private void Report(string user, string ticket, DownloadOutcome outcome)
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
}
