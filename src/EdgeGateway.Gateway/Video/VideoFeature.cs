using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Http;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using Microsoft.AspNetCore.Mvc;

namespace EdgeGateway.Gateway.Video;

/// <summary>Films where the settings name a camera, and serves what is attached to any recording.</summary>
internal sealed class VideoFeature(Station station) : IFeature, IDisposable
{
    private readonly VideoRecorder? recorder = station.Settings.Video.Camera is null ? null : new(station);

    public IJsonTypeInfoResolver Json => VideoJson.Default;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/recordings/{id:guid}/attachments", (Guid id, int? skip, [FromQuery(Name = "video_at")] double? videoAt) =>
        {
            using var recording = Open(id);
            return new Attachments(recording).List(skip ?? 0, videoAt);
        }).WithSummary("A page of a recording's attachments, from the video at a given second on if wanted");
        api.MapGet("/recordings/{id:guid}/attachments/{key}", (Guid id, string key) =>
        {
            using var recording = Open(id);
            return new Attachments(recording).Serve(key);
        }).WithSummary("An attachment, or a range of its bytes");
    }

    public void Dispose() => recorder?.Dispose();

    private JournalRecording Open(Guid id) => station.Store.Disk.Exists(Segment.FolderOf(id))
        ? new(FileEntrySource.OfRecording(station.Store.Disk, id), station.FindKey)
        : throw new BadHttpRequestException($"The gateway has no recording {id}.", StatusCodes.Status404NotFound);
}

[JsonSerializable(typeof(AttachmentPage))]
internal sealed partial class VideoJson : JsonSerializerContext;
