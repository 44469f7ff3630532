using System.Globalization;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>The column that says when each row was sampled: as a count of some unit, Unix time, or wall time.</summary>
/// <param name="SecondsPerUnit">Null for wall times.</param>
internal sealed record TimeColumn(CsvTable Table, int Column, int? DateColumn, decimal? SecondsPerUnit)
{
    /// <summary>Unix times are told from elapsed times by lying between 2001 and 2096.</summary>
    private const decimal EarliestUnixSeconds = 1e9m, LatestUnixSeconds = 4e9m;

    /// <summary>Spreadsheets count days from 1900: these are 1982 to 2064, in steps of up to a minute and a half.</summary>
    private const decimal EarliestSerialDay = 30000, LatestSerialDay = 60000;
    private const double MaxSerialDayStep = 1e-3;

    private static readonly decimal[] UsualUnits = [1, 1e-3m, 1e-6m, 1e-9m];

    public static TimeColumn? Find(CsvTable table, double? rateHz)
    {
        if (table.FirstRows is not [var first, ..])
        {
            return null;
        }

        var columns = Enumerable.Range(0, table.Headings.Count).ToList();
        var clock = columns.FindIndex(column => ClockColumn.HasClock(first[column]));
        var counted = columns.FindIndex(column => table.Headings[column].IsTime && (clock < 0 || NumberSpelling.IsNumber(first[column])));
        if (counted >= 0)
        {
            return new(table, counted, null, table.Headings[counted].SecondsPerUnit ?? UnitOf(table, counted, rateHz));
        }

        var date = columns.FindIndex(column => ClockColumn.LooksLikeTime(first[column]) && !ClockColumn.HasClock(first[column]));
        return clock >= 0 ? new(table, clock, date >= 0 ? date : null, null) : null;
    }

    /// <summary>Starts a pass over the rows. The function gives each row's time in seconds from an arbitrary origin.</summary>
    public Func<CsvRow, decimal> Begin() => SecondsPerUnit is { } unit ? row => Count(Table, row, Column) * unit : new ClockColumn(Column, DateColumn).Read;

    public StartTime? Start()
    {
        if (SecondsPerUnit is null)
        {
            var clock = new ClockColumn(Column, DateColumn);
            clock.Read(Table.FirstRows[0]);
            return clock.Start;
        }

        return Begin()(Table.FirstRows[0]) is >= EarliestUnixSeconds and < LatestUnixSeconds and var unix
            ? new(DateTime.SpecifyKind(DateTime.UnixEpoch.AddTicks((long)(unix * TimeSpan.TicksPerSecond)), DateTimeKind.Unspecified)) { UtcOffset = TimeSpan.Zero }
            : null;
    }

    private static decimal Count(CsvTable table, CsvRow row, int column) =>
        decimal.TryParse(table.Numbers.Plain(row[column]), NumberStyles.Float, CultureInfo.InvariantCulture, out var count) && Math.Abs(count) < 1e20m
            ? count
            : throw row.Problem(column, "is not a time. Correct it, or remove the row if it is no sample.");

    private static decimal UnitOf(CsvTable table, int column, double? rateHz)
    {
        var counts = table.FirstRows.Take(Math.Max(2, table.FirstRows.Count - 1)).Select(row => Count(table, row, column)).ToList();
        if (UsualUnits.FirstOrDefault(unit => counts[0] * unit is >= EarliestUnixSeconds and < LatestUnixSeconds) is > 0 and var unixUnit)
        {
            return unixUnit;
        }

        var step = counts.Zip(counts.Skip(1), (a, b) => (double)(b - a)).Where(step => step > 0).Order().ToList() is [_, ..] steps ? steps[steps.Count / 2] : 0;
        if (counts[0] is > EarliestSerialDay and < LatestSerialDay && step is > 0 and < MaxSerialDayStep)
        {
            throw table.FirstRows[0].Problem(column, "may be seconds or a spreadsheet's day number. Format the column as date and time, or head it 'time (s)'.");
        }

        if (rateHz is { } rate && step > 0)
        {
            // A column that counts samples has the sampling interval for its unit.
            return step == 1 && counts[^1] - counts[0] < 1.02m * counts.Count && rate is > 1 and < 1000 ? 1 / (decimal)rate : UsualUnits.MinBy(unit => Math.Abs(Math.Log(step * (double)unit * rate)));
        }

        var name = table.Headings[column].Name;
        return step < 0.2 ? 1 : throw table.FirstRows[0].Problem(column, $"begins times that rise by {step}, in no stated unit. Head the column '{name} (s)' or '{name} (ms)', or give the sampling rate with --rate.");
    }
}
