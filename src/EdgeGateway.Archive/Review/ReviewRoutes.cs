using EdgeGateway.Archive.Recordings;
using EdgeGateway.Http.Review;
using EdgeGateway.Journal.Reading;

namespace EdgeGateway.Archive.Review;

internal static class ReviewRoutes
{
    public static void MapReview(this RouteGroupBuilder api)
    {
        api.MapGet("/recordings", async (RecordingCatalog catalog, CancellationToken cancellation, long before = long.MaxValue) =>
        {
            var (recordings, next) = await RecordingRow.PageAsync(catalog, before, cancellation);
            return new { recordings, next };
        });
        api.MapGet("/recordings/{id:guid}", (Guid id, RecordingCatalog catalog) => catalog.Read(id, RecordingDetails.Of));
        api.MapGet("/recordings/{id:guid}/channels", (Guid id, RecordingCatalog catalog) => catalog.Read(id, recording => ChannelView.AllOf(recording.Header)));
        api.MapGet("/recordings/{id:guid}/traces", (Guid id, RecordingCatalog catalog, CancellationToken cancellation, double from = 0, double seconds = 10, int columns = 1000) =>
            catalog.ReadPage(id, new(from, seconds, columns), derivation: null, cancellation));
        api.MapPost("/recordings/{id:guid}/traces", (Guid id, Derivation derivation, RecordingCatalog catalog, CancellationToken cancellation, double from = 0, double seconds = 10, int columns = 1000) =>
            catalog.ReadPage(id, new(from, seconds, columns), derivation, cancellation));
    }

    /// <summary>Opens a recording, or answers 404.</summary>
    public static JournalRecording Require(this RecordingCatalog catalog, Guid id) =>
        catalog.Find(id) ?? throw new BadHttpRequestException($"The archive has no recording {id}.", StatusCodes.Status404NotFound);

    private static TracePage ReadPage(this RecordingCatalog catalog, Guid id, PageRequest page, Derivation? derivation, CancellationToken cancellation) =>
        catalog.Read(id, recording => page.Read(recording, derivation, cancellation));

    private static T Read<T>(this RecordingCatalog catalog, Guid id, Func<JournalRecording, T> read)
    {
        using var recording = catalog.Require(id);
        return read(recording);
    }
}
