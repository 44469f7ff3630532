using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.BrainVision;

internal static class MarkerFileWriter
{
    /// <param name="layout">All channels at the file's one rate, named as they will be read back.</param>
    public static IEnumerable<string> Lines(Survey survey, StreamLayout layout, long points, string dataFile, Losses losses)
    {
        var numbers = layout.Channels.Index().DistinctBy(entry => entry.Item.Name).ToDictionary(entry => entry.Item.Name, entry => entry.Index + 1);
        var entries = Notes(survey, layout, points).Select(line => (Line: line, Exact: (string?)null)).ToList();
        foreach (var marker in survey.Markers)
        {
            if (!((Math.Abs(marker.OnsetSeconds) + Math.Abs(marker.DurationSeconds)) * layout.RateHz < MarkerLine.MaxPosition))
            {
                losses.Add("Markers with an impossible onset or duration are left out");
                continue;
            }

            var line = new MarkerLine(
                marker.Type, marker.Description, Math.Max(0, layout.PositionAt(marker.OnsetSeconds)), Math.Max(0, layout.PositionAt(marker.DurationSeconds)),
                marker.Channel is null ? 0 : numbers.GetValueOrDefault(marker.Channel));
            var suffices = MarkerLine.Parse(line.Text())?.ToMarker(layout) == marker && !line.StartsSegment && !PaddingNote.IsNote(marker.Description);
            entries.Add((line, suffices ? null : line.Exact(marker)));
            if (Math.Abs((marker.OnsetSeconds * layout.RateHz) - line.Position) > 1e-3)
            {
                losses.Add("Other programs see markers that lie between samples at the nearest sample");
            }
        }

        var ordered = entries.OrderBy(entry => entry.Line.Position).Select((entry, index) => (Number: index + 1, entry.Line, entry.Exact)).ToList();
        return
        [
            "Brain Vision Data Exchange Marker File, Version 1.0", "",
            "[Common Infos]", "Codepage=UTF-8", $"DataFile={dataFile}", "",
            "[Marker Infos]", .. ordered.Select(entry => $"Mk{entry.Number}={entry.Line.Text()}"), "",
            $"[{OwnExport.Section}]", .. ordered.Where(entry => entry.Exact is not null).Select(entry => $"Exact{entry.Number}={entry.Exact}"),
        ];
    }

    private static IEnumerable<MarkerLine> Notes(Survey survey, StreamLayout layout, long points)
    {
        var rates = survey.Header.Streams.Select(stream => new HeldRate(stream.RateHz, layout.RateHz)).ToArray();
        var resumptions = survey.Gaps.Select(gap => rates[gap.Stream].Slot(gap.End())).Where(slot => slot < points);
        var start = survey.Header.Start?.Local;
        return
        [
            .. resumptions.Prepend(0).Distinct().Select(slot => new MarkerLine(MarkerLine.NewSegment, "", slot, 1, 0, Later(start, layout.SecondsAt(slot)))),
            .. survey.Gaps.Select(gap => Bad(rates[gap.Stream].Slot(gap.Position), rates[gap.Stream].Slot(gap.End()), PaddingNote.Of(gap))),
            .. rates.Select((rate, stream) => Bad(rate.Slot(survey.End(stream)), points, PaddingNote.OfEnd(stream))).Where(line => line.Points > 0),
        ];
    }

    private static DateTime? Later(DateTime? start, double seconds) => seconds < (DateTime.MaxValue - start)?.TotalSeconds ? start?.AddSeconds(seconds) : null;

    private static MarkerLine Bad(long from, long to, string note) => new(MarkerLine.BadInterval, note, from, to - from);
}
