using System.Globalization;
using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>One Mk entry. Here a position counts from 0; in the file it counts from 1.</summary>
/// <param name="Channel">Counted from 1, with 0 for all.</param>
internal sealed record MarkerLine(string Type, string Description, long Position, long Points, int Channel = 0, DateTime? Date = null)
{
    public const string NewSegment = "New Segment";
    public const string BadInterval = "Bad Interval";
    public const long MaxPosition = 1_000_000_000_000_000;

    private const string DateFormat = "yyyyMMddHHmmssffffff";

    private static readonly string[] DateForms = [DateFormat, "yyyyMMddHHmmssFFFFFF"];

    public bool StartsSegment => Type.Replace('\u00A0', ' ').Equals(NewSegment, StringComparison.OrdinalIgnoreCase);

    public static MarkerLine? Parse(string value)
    {
        var fields = IniFile.Fields(value, 6);
        DateTime? date = DateTime.TryParseExact(fields[5].Trim(), DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var parsed) ? parsed : null;
        return Numbers.TryParse<long>(fields[2]) is { } position and >= 0 and <= MaxPosition
            ? new(fields[0].Trim(), fields[1], Math.Max(0, position - 1), Math.Clamp(Numbers.TryParse<long>(fields[3]) ?? 1, 0, MaxPosition), Numbers.TryParse<int>(fields[4]) ?? 0, date)
            : null;
    }

    /// <summary>Whether a line that has no line end stops before its channel, or within its date.</summary>
    public static bool LooksCut(string value) => value.Split(',') is { Length: < 5 } or [_, _, _, _, ""] or [_, _, _, _, _, { Length: > 0 and < 20 }];

    public string Text() =>
        $"{IniFile.Field(Type)},{IniFile.Field(Description)},{Position + 1},{Points},{Channel}" + (Date is { } date ? $",{Numbers.Text(date, DateFormat)}" : "");

    public Marker ToMarker(StreamLayout layout) => new(layout.SecondsAt(Position), layout.SecondsAt(Points), Type, Description)
    {
        Channel = Channel >= 1 && Channel <= layout.Channels.Count ? layout.Channels[Channel - 1].Name : null,
    };

    /// <summary>The marker in full, for where this line only comes near it.</summary>
    public string Exact(Marker marker) => string.Join(',', new[]
    {
        Numbers.Text(Position + 1), Numbers.Text(marker.OnsetSeconds), Numbers.Text(marker.DurationSeconds), marker.Type, marker.Description, marker.Channel,
    }.OfType<string>().Select(field => PercentText.Escape(field, ",[")).Append("."));

    /// <summary>Null where there is no such entry, or an editor has since moved the marker.</summary>
    public Marker? FromExact(string? exact) => exact?.Split(',').Select(PercentText.Unescape).ToArray() is [var position, var onset, var duration, var type, var text, .. var channel, "."]
        && Numbers.TryParse<long>(position) == Position + 1
        ? new(Numbers.Parse<double>(onset), Numbers.Parse<double>(duration), type, text) { Channel = channel.FirstOrDefault() }
        : null;
}
