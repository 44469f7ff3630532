using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Http;
using Microsoft.AspNetCore.Mvc;

namespace EdgeGateway.Gateway.Exports;

/// <summary>Gets recordings out with no archive: as downloads, and as verified copies on a stick.</summary>
internal sealed class ExportFeature : IFeature, IDisposable
{
    /// <summary>The board has a recording to keep up with.</summary>
    private const int MaxDownloads = 2;

    /// <summary>The console's technicians are not told apart.</summary>
    private const string User = "technician";

    private readonly Station station;
    private readonly Shelf shelf;
    private readonly Destinations destinations;
    private readonly Copier copier;
    private readonly DownloadDesk desk = new(MaxDownloads);

    public ExportFeature(Station station)
    {
        (this.station, shelf, destinations) = (station, new(station), new(station.Settings.DataFolder, station.Settings.Exports.Folders));
        copier = new(station, shelf, destinations);
    }

    public IJsonTypeInfoResolver Json => ExportJson.Default;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/recordings", () => shelf.List()).WithSummary("The stored recordings, newest first");
        api.MapDelete("/recordings/{id:guid}", (Guid id, [FromQuery(Name = "accept_losses")] bool? acceptsLosses) => shelf.Delete(id, acceptsLosses == true))
            .WithSummary("Deletes a recording that is receipted or has a verified copy");
        api.MapGet("/recordings/{id:guid}/download/{format:alpha}", (Guid id, string format, string? ticket, HttpContext http) => desk.SendAsync(http, User, ticket ?? "", () => Download(id, format, http)))
            .WithSummary("A recording as egr, edf, bdf, csv or tsv, or as a zip of vhdr or bids");
        api.MapGet("/downloads/{ticket}", (string ticket) => desk.OutcomeOf(User, ticket)).WithSummary("How the download with this ticket ended, and what its format lost");
        api.MapGet("/destinations", () => destinations.Find()).WithSummary("The sticks and folders that take copies");
        api.MapPost("/copy", (CopyRequest request) => copier.Start(request)).WithSummary("Begins to copy recordings to a destination, and to verify them there");
        api.MapGet("/copy", () => copier.Status).WithSummary("How far the latest copy has come");
        api.MapDelete("/copy", () => copier.Cancel()).WithSummary("Cancels the running copy");
    }

    public void Dispose()
    {
        copier.Dispose();
        desk.Dispose();
    }

    private List<string> Download(Guid id, string format, HttpContext http)
    {
        var recording = shelf.Require(id);
        ExportFormats.Check(recording, format);
        using var journal = DataFolder.OpenRecording(station.Store.Disk, id);
        var target = new ResponseTarget(http.Response, ExportFormats.FileNameOf(recording, format), zipped: format is "vhdr" or ExportFormats.Bids);
        var losses = ExportFormats.Write(journal, target.FileName, target, http.RequestAborted);

        // A file that BIDS does not know would make the dataset invalid.
        target.Finish(format == ExportFormats.Bids ? [] : losses);
        return losses;
    }
}

[JsonSerializable(typeof(List<StoredRecording>))]
[JsonSerializable(typeof(List<Destination>))]
[JsonSerializable(typeof(DownloadOutcome))]
[JsonSerializable(typeof(CopyRequest))]
[JsonSerializable(typeof(CopyStatus))]
internal sealed partial class ExportJson : JsonSerializerContext;
