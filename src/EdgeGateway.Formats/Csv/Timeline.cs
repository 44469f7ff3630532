using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>Tells, row after row, how many samples are missing before each one.</summary>
internal delegate (long Missing, GapAccuracy Accuracy) MissingBefore(CsvRow row);

/// <summary>A table's sampling rate, and its gaps.</summary>
/// <param name="Begin">Starts a pass over the rows.</param>
internal sealed record Timeline(double RateHz, Func<MissingBefore> Begin)
{
    public const double MaxGapSeconds = 366 * 86400.0;

    private const int StepsStudied = 4096;

    public static Timeline Unbroken(double rateHz) => new(rateHz, () => _ => default);

    /// <summary>Tells jitter and rounding from jumps, and measures the rate between the jumps unless one is stated.</summary>
    public static Timeline Of(TimeColumn time, Func<IEnumerable<CsvRow>> rows, double? statedHz, ICollection<string> warnings)
    {
        var longest = LongestRegularStep([.. Steps().Take(StepsStudied).Order()], statedHz);
        var (count, seconds, jumps, repeats, least, most) = (0L, 0m, 0L, 0L, decimal.MaxValue, decimal.MinValue);
        foreach (var step in Steps())
        {
            jumps += step > longest ? 1 : 0;
            repeats += step <= 0 ? 1 : 0;
            (count, seconds, least, most) = step > longest ? (count, seconds, least, most) : (count + 1, seconds + step, Math.Min(least, step), Math.Max(most, step));
        }

        if (statedHz is null && (seconds <= 0 || (jumps > 20 && jumps > count / 20)))
        {
            throw new InvalidDataException("The time column is too short or too irregular to tell the sampling rate. Give the rate with --rate, or add a first line such as '# Sampling rate: 250 Hz'.");
        }

        var doubt = seconds > 0 ? (double)((most - least) / seconds) * Math.Sqrt(jumps + 1) : 0;
        var measured = seconds > 0 ? Simplest(count / (double)seconds, doubt) : statedHz!.Value;
        var rate = statedHz ?? measured;
        if (Math.Abs((rate / measured) - 1) > 0.02 + doubt)
        {
            warnings.Add($"The time column runs at {measured:G6} Hz, but the stated {rate} Hz was used.");
        }

        if (repeats > 0)
        {
            warnings.Add($"{repeats} rows are not later than the row before them. Each was taken as the next sample.");
        }

        return new(rate, () =>
        {
            var stepBefore = StepReader(time);
            return row =>
            {
                var step = stepBefore(row) ?? 0;
                var slots = (double)step * rate;
                return step <= longest ? default : (Math.Max(0, (long)Math.Round(slots) - 1), Math.Abs(slots - Math.Round(slots)) < 0.01 ? GapAccuracy.Exact : GapAccuracy.Unknown);
            };
        });

        IEnumerable<decimal> Steps()
        {
            var stepBefore = StepReader(time);
            var lastRise = 0m;
            foreach (var row in rows())
            {
                if (stepBefore(row) is { } step)
                {
                    lastRise = step > 0 ? step : lastRise;
                    yield return step >= 0 || -2 * step < Math.Min(lastRise, 0.1m) ? step : throw row.Problem(time.Column, "is earlier than the row before it. Sort the rows by time, or split the file there.");
                }
            }
        }
    }

    /// <summary>Gives the seconds since the row before, or null for the first row.</summary>
    public static Func<CsvRow, decimal?> StepReader(TimeColumn time)
    {
        var secondsOf = time.Begin();
        decimal? previous = null;
        return row =>
        {
            var now = secondsOf(row);
            (var step, previous) = (now - previous, now);
            return step > (decimal)MaxGapSeconds ? throw row.Problem(time.Column, "is more than a year after the row before it. Correct it, or split the file there.") : step;
        };
    }

    private static decimal LongestRegularStep(decimal[] sorted, double? statedHz)
    {
        var rises = sorted.Where(step => step > 0).ToArray();
        if (rises.Length == 0)
        {
            return decimal.MaxValue;
        }

        var usual = rises[(rises.Length - 1) / 2];
        var interval = statedHz is { } rate ? 1 / (decimal)rate : usual;
        if (sorted[sorted.Length / 4] < interval / 2)
        {
            // Rows were stamped in bursts, or by a clock that ticks slower than they come.
            return (2 * rises[(rises.Length - 1) * 99 / 100]) + interval;
        }

        // A clock that shows whole milliseconds makes 800 Hz look like 1000 Hz with every fifth sample lost.
        var ticksSlowly = statedHz is not null && interval > usual * 1.001m;
        var jitter = usual - sorted[sorted.Length / 100];
        return Math.Max(Math.Max(usual, interval) * 1.5m, usual + (ticksSlowly ? usual : jitter < usual ? 2 * jitter : 0));
    }

    /// <summary>The number with the fewest decimals among those within a relative doubt.</summary>
    private static double Simplest(double value, double doubt) =>
        Enumerable.Range(0, 10).Select(decimals => Math.Round(value, decimals)).FirstOrDefault(round => round > 0 && Math.Abs(round - value) <= value * (doubt + 1e-12), value);
}
