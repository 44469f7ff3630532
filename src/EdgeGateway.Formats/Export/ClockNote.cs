using System.Text.RegularExpressions;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Export;

/// <summary>Says how good an export's start time is, which no header field can.</summary>
internal static partial class ClockNote
{
    /// <summary>Null where the time is only what a file stated.</summary>
    public static string? Of(StartTime? start) => start is null || start == new StartTime(start.Local)
        ? null
        : $"Start time: clock {start.Quality}"
            + (start.UncertaintySeconds is { } seconds ? $", within {Numbers.Text(seconds)} s" : "")
            + (start.DriftPpm is { } drift ? $", samples {Numbers.Text(Math.Abs(drift))} ppm {(drift < 0 ? "slow" : "fast")}" : "")
            + (start.UtcOffset is { } offset ? $", UTC{(offset < TimeSpan.Zero ? '-' : '+')}{Numbers.Text(offset, @"hh\:mm")}" : "")
            + (start.Zone is { } zone ? $", zone {PercentText.Escape(zone, "[")}" : "");

    public static bool IsNote(string text) => Pattern().IsMatch(text);

    /// <summary>The start with what the note says of it; unchanged if the text is no such note.</summary>
    public static StartTime Apply(string text, StartTime start)
    {
        var parts = Pattern().Match(text).Groups;
        if (!Enum.TryParse<ClockQuality>(parts["clock"].Value, out var quality))
        {
            return start;
        }

        var minutes = (Numbers.TryParse<int>(parts["hours"].Value) * 60) + Numbers.TryParse<int>(parts["minutes"].Value);
        return start with
        {
            Quality = quality,
            UncertaintySeconds = Numbers.TryParse<double>(parts["within"].Value),
            DriftPpm = Numbers.TryParse<double>(parts["drift"].Value) * (parts["pace"].Value == "slow" ? -1 : 1),
            UtcOffset = minutes is { } size ? TimeSpan.FromMinutes(parts["sign"].Value == "-" ? -size : size) : null,
            Zone = parts["zone"].Success ? PercentText.Unescape(parts["zone"].Value) : null,
        };
    }

    [GeneratedRegex(@"^Start time: clock (?<clock>[A-Za-z]+)(, within (?<within>\S+) s)?(, samples (?<drift>\S+) ppm (?<pace>slow|fast))?(, UTC(?<sign>[+-])(?<hours>[0-9]{2}):(?<minutes>[0-9]{2}))?(, zone (?<zone>.*))?\z")]
    private static partial Regex Pattern();
}
