using System.Security.Claims;
using EdgeGateway.Archive.Recordings;
using EdgeGateway.Archive.Review;
using EdgeGateway.Formats;
using EdgeGateway.Formats.Export;
using EdgeGateway.Http;
using EdgeGateway.Signals;
using Microsoft.AspNetCore.Mvc;

namespace EdgeGateway.Archive.Downloads;

internal static class DownloadRoutes
{
    private const int MaxRunning = 16;

    public static void AddDownloads(this IServiceCollection services) => services.AddSingleton(_ => new DownloadDesk(MaxRunning));

    public static void MapDownloads(this RouteGroupBuilder api)
    {
        api.MapGet("/recordings/{id:guid}/download/{format:alpha}", DownloadAsync);
        api.MapGet("/downloads/{ticket}", (string ticket, ClaimsPrincipal user, DownloadDesk desk) => desk.OutcomeOf(user.Identity!.Name!, ticket));
        api.MapGet("/recordings/{id:guid}/attachments", (Guid id, RecordingCatalog catalog, [FromQuery(Name = "video_at")] double? videoAt, int skip = 0) =>
        {
            using var recording = catalog.Require(id);
            return new Attachments(recording).List(skip, videoAt);
        });
        api.MapGet("/recordings/{id:guid}/attachments/{key}", (Guid id, string key, RecordingCatalog catalog) =>
        {
            using var recording = catalog.Require(id);
            return new Attachments(recording).Serve(key);
        });
    }

    private static Task DownloadAsync(
        Guid id, string format, HttpContext http, RecordingCatalog catalog, DownloadDesk desk, [FromQuery(Name = "max_error_uv")] double? maxError, string ticket = "", bool zip = false) =>
        desk.SendAsync(http, http.User.Identity!.Name!, ticket, () => Write(catalog, id, format.ToLowerInvariant(), zip, maxError, http));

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
