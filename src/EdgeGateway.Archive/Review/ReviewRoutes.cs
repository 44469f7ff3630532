using EdgeGateway.Archive.Recordings;
using EdgeGateway.Http;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Archive.Review;

internal static class ReviewRoutes
{
    private const int MaxListed = 1000;
    private const int MaxEventsOnPage = 5000;
    private const double MaxPageSeconds = 600;
    private const double MaxOnsetSeconds = 1e10;

    /// <summary>Columns times channels. A page that would have more is drawn in wider steps.</summary>
    private const int MaxPageCells = 500_000;

    public static void MapReview(this RouteGroupBuilder api)
    {
        api.MapGet("/recordings", async (RecordingCatalog catalog, CancellationToken cancellation, long before = long.MaxValue) =>
        {
            var (recordings, next) = await RecordingRow.PageAsync(catalog, before, cancellation);
            return new { recordings, next };
        });
        api.MapGet("/recordings/{id:guid}", (Guid id, RecordingCatalog catalog) =>
        {
            using var recording = catalog.Require(id);
            return Describe(recording);
        });
        api.MapGet("/recordings/{id:guid}/traces", (Guid id, RecordingCatalog catalog, CancellationToken cancellation, double from = 0, double seconds = 10, int columns = 1000) =>
        {
            if (from is not (>= 0 and <= MaxOnsetSeconds) || seconds is not (> 0 and <= MaxPageSeconds) || columns < 1)
            {
                return Problems.Of(StatusCodes.Status400BadRequest, $"A page begins at 0 s or later, lasts up to {MaxPageSeconds} s and has at least one column.");
            }

            using var recording = catalog.Require(id);
            return Results.Ok(PageOf(recording, from, seconds, columns, cancellation));
        });
    }

    /// <summary>Opens a recording, or answers 404.</summary>
    public static JournalRecording Require(this RecordingCatalog catalog, Guid id) =>
        catalog.Find(id) ?? throw new BadHttpRequestException($"The archive has no recording {id}.", StatusCodes.Status404NotFound);

    private static object Describe(JournalRecording recording)
    {
        var (header, markers, impedances) = (recording.Header, recording.Markers, recording.Impedances);

        // A fault that hit every stream at once is one gap to the reader.
        var gaps = recording.Gaps.Select(gap => GapView.Of(gap, header))
            .DistinctBy(gap => (Math.Round(gap.OnsetS, 1), Math.Round(gap.DurationS, 1), gap.Cause, header.Streams.Count == 1 ? gap.OnsetS : 0))
            .OrderBy(gap => gap.OnsetS)
            .ToList();
        return new
        {
            recording.Id,
            recording.Gateway,
            Start = RecordingRow.WallTime(header.Start),
            Clock = ClockOf(header.Start),
            header.Source,
            DurationS = recording.DurationSeconds,
            Complete = recording.IsComplete,
            Channels = header.ChannelsInOrder().Select(at => new { at.Channel.Name, at.Channel.InMicrovolts().Unit, header.Streams[at.Stream].RateHz }),
            Markers = markers.Take(MaxListed).Select(MarkerView.Of),
            MarkerCount = markers.Count,
            Gaps = gaps.Take(MaxListed),
            GapCount = gaps.Count,
            Impedances = impedances.Count > 0 ? impedances[^1].Electrodes : [],
            recording.Warnings,
        };
    }

    private static string? ClockOf(StartTime? start) => start?.Quality switch
    {
        null => null,
        ClockQuality.Unset => "not synchronised",
        ClockQuality.Stated => "as the source states",
        ClockQuality.ClockChip => "clock chip",
        ClockQuality.Ntp => "NTP",
        var quality => $"from the {quality.Value.ToString().ToLowerInvariant()}",
    };

    private static object PageOf(JournalRecording recording, double from, double seconds, int columns, CancellationToken cancellation)
    {
        var (header, channels, to) = (recording.Header, recording.Header.ChannelsInOrder(), from + seconds);
        columns = Math.Min(columns, MaxPageCells / Math.Max(1, channels.Count));
        var envelopes = header.Streams.Select(layout => new Envelope(layout, from, seconds, columns)).ToList();
        var gaps = new List<GapView>();
        foreach (var item in recording.ReadRange(from, to, cancellation))
        {
            if (item is SampleBlock block)
            {
                envelopes[block.Stream].Add(block);
            }
            else if (item is Gap gap && gaps.Count < MaxEventsOnPage)
            {
                gaps.Add(GapView.Of(gap, header));
            }
        }

        return new
        {
            Traces = channels.Select(channel => envelopes[channel.Stream].TraceOf(channel)),
            Markers = recording.Markers.Where(marker => marker.OnsetSeconds < to && marker.OnsetSeconds + marker.DurationSeconds >= from).Take(MaxEventsOnPage).Select(MarkerView.Of),
            Gaps = gaps,
        };
    }

    private sealed record MarkerView(double OnsetS, double DurationS, string Type, string Description)
    {
        public static MarkerView Of(Marker marker) => new(marker.OnsetSeconds, marker.DurationSeconds, marker.Type, marker.Description);
    }

    private sealed record GapView(int Stream, double OnsetS, double DurationS, string Cause)
    {
        public static GapView Of(Gap gap, RecordingHeader header) =>
            new(gap.Stream, header.Streams[gap.Stream].SecondsAt(gap.Position), header.Streams[gap.Stream].SecondsAt(gap.Length), gap.Cause);
    }
}
