using System.Globalization;
using System.Text.RegularExpressions;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>Reads wall times row by row: a time of day, with a date in the same cell, in another column, or nowhere.</summary>
internal sealed partial class ClockColumn(int column, int? dateColumn)
{
    private const int Day = 86400;

    private decimal? previous;

    /// <summary>Known after the first row, if that has a date.</summary>
    public StartTime? Start { get; private set; }

    public static bool LooksLikeTime(ReadOnlySpan<char> cell) => cell.Length < 64 && (HasClock(cell) || NumericDate().IsMatch(cell));

    public static bool HasClock(ReadOnlySpan<char> cell) => cell.Length < 64 && Clock().Match(cell.ToString()) is { Success: true } match
        && (match.Groups["date"].Length == 0 || DatesIn(match.Groups["date"].Value).Count > 0);

    /// <summary>Seconds from an arbitrary origin.</summary>
    public decimal Read(CsvRow row)
    {
        var match = row[column].Length < 64 ? Clock().Match(row[column].ToString()) : Match.Empty;
        var date = dateColumn is { } other ? row[other].ToString() : match.Groups["date"].Value;
        var days = DatesIn(date);
        if (!match.Success || (date != "" && days.Count == 0))
        {
            throw row.Problem(column, "is not a time. Write it like 2024-03-31 14:05:09.250.");
        }

        var hours = match.Groups["half"].Success ? (Part("hours") % 12) + (match.Groups["half"].Value is "P" or "p" ? 12 : 0) : Part("hours");
        var clock = (hours * 3600) + (Part("minutes") * 60) + Part("seconds");
        var offset = (match.Groups["zone"].Value is ['-', ..] ? -60 : 60) * ((Part("zoneHours") * 60) + Part("zoneMinutes"));
        if (previous is null && days.Count > 0)
        {
            Start = days.Count == 1 && clock < Day
                ? new(days[0].ToDateTime(default).AddTicks((long)(clock * TimeSpan.TicksPerSecond))) { UtcOffset = match.Groups["zone"].Success ? TimeSpan.FromSeconds((long)offset) : null }
                : throw row.Problem(dateColumn ?? column, "is ambiguous: day and month could be either way round, or the hour is past 23. Write dates like 2024-03-31.");
        }

        // Later dates are read the way that continues the recording; a clock without dates passes midnight.
        var last = previous ?? clock;
        previous = days.Count > 0
            ? days.Select(day => ((decimal)day.DayNumber * Day) + clock - offset).MinBy(seconds => Math.Abs(seconds - last))
            : clock + (Day * Math.Max(0, Math.Ceiling(((last - clock) / Day) - 0.5m)));
        return previous.Value;

        decimal Part(string name) => match.Groups[name].Success ? decimal.Parse(match.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>Every date that the text can mean: two for 01/02/2024.</summary>
    private static List<DateOnly> DatesIn(string text)
    {
        string[] forms = text switch
        {
            "" => [],
            [_, _, _, _, '-' or '/' or '.', ..] when char.IsAsciiDigit(text[1]) && char.IsAsciiDigit(text[2]) => [$"yyyy'{text[4]}'M'{text[4]}'d"],
            _ when text.Any(char.IsLetter) => ["d MMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy"],
            _ => ["d.M.yyyy", "d.M.yy", "d/M/yyyy", "M/d/yyyy", "d/M/yy", "M/d/yy", "d-M-yyyy", "M-d-yyyy", "yyyyMMdd"],
        };
        return [.. forms.Select(form => DateOnly.TryParseExact(text, form, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : (DateOnly?)null).OfType<DateOnly>().Distinct()];
    }

    [GeneratedRegex(@"^['\[]*((?<date>.*?[0-9]),?[T ]+)?((?<hours>[0-9]{1,3}):)?(?<minutes>[0-5]?[0-9]):(?<seconds>[0-5][0-9]([.,][0-9]{1,12})?)( ?(?<half>[AaPp])[Mm])? ?(?<zone>Z|UTC|[-+](?<zoneHours>0[0-9]|1[0-3]):?(?<zoneMinutes>[0-5][0-9])?)?['\]]*$")]
    private static partial Regex Clock();

    [GeneratedRegex("^([0-9]{4}[-./][0-9]{1,2}[-./][0-9]{1,2}|[0-9]{1,2}[-./][0-9]{1,2}[-./]([0-9]{2}){1,2})$")]
    private static partial Regex NumericDate();
}
