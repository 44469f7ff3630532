using System.Security.Claims;
using EdgeGateway.Archive.Recordings;
using EdgeGateway.Archive.Review;
using EdgeGateway.Formats;
using EdgeGateway.Formats.Export;
using EdgeGateway.Http;
using EdgeGateway.Signals;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;

namespace EdgeGateway.Archive.Downloads;

internal static class DownloadRoutes
{
    private const int MaxTicketLength = 64;

    public static void MapDownloads(this RouteGroupBuilder api)
    {
        api.MapGet("/recordings/{id:guid}/download/{format:alpha}", DownloadAsync);
        api.MapGet("/downloads/{ticket}", (string ticket, ClaimsPrincipal user, DownloadDesk desk) => desk.OutcomeOf(user.Identity!.Name!, ticket));
    }

    private static async Task DownloadAsync(
        Guid id, string format, HttpContext http, RecordingCatalog catalog, DownloadDesk desk, [FromQuery(Name = "max_error_uv")] double? maxError, string ticket = "", bool zip = false)
    {
        if (ticket.Length > MaxTicketLength)
        {
            throw new UsageException($"A ticket has at most {MaxTicketLength} characters.");
        }

        var user = http.User.Identity!.Name!;
        try
        {
            using var place = desk.Enter();

            // The writers are synchronous and a slow reader blocks them, so each gets a thread outside the pool.
            http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
            var losses = await Task.Factory.StartNew(
                () => Write(catalog, id, format.ToLowerInvariant(), zip, maxError, http), http.RequestAborted, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            http.RequestAborted.ThrowIfCancellationRequested();
            desk.Report(user, ticket, new(Done: true, losses));
        }
        catch (Exception error)
        {
            desk.Report(user, ticket, new(Done: true, [], http.RequestAborted.IsCancellationRequested ? "The download was cancelled." : Problems.Explain(error).Detail));

            // Once bytes are out, the server cuts the connection, so that no client takes a part for the whole.
            throw;
        }
    }

    private static List<string> Write(RecordingCatalog catalog, Guid id, string ending, bool zip, double? maxError, HttpContext http)
    {
        var target = new ResponseTarget(http.Response, $"{id}{(maxError is null ? "" : "-near-lossless")}.{ending}", zipped: zip || ending == "vhdr");
        var write = RecordingFiles.WriterFor(target.FileName);
        using var journal = catalog.Require(id);
        var recording = maxError is { } bound ? new NearLossless(journal, bound) : (IStoredRecording)journal;
        List<string> losses = [.. write(recording, target, new() { KeepEntries = true }, http.RequestAborted), .. recording.Warnings];
        target.Finish(losses);
        return losses;
    }
}
