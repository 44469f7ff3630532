using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>The text files of the OpenBCI GUI. Their times are arrival times, which bunch up, so the packet counter finds the gaps.</summary>
internal static class OpenBciText
{
    public const string MarkerHeading = "Marker Channel";

    private const int AuxiliaryColumns = 3, CounterPeriod = 256;

    /// <summary>A silence that no bunching explains: the stream was stopped.</summary>
    private const decimal PauseSeconds = 2;

    public static bool Recognises(CsvTable table) => table.Preamble.Any(line => line.Contains("%OpenBCI", StringComparison.OrdinalIgnoreCase));

    /// <summary>The channel in each column, or null for a column that holds none.</summary>
    public static Channel?[] Channels(CsvTable table, TimeColumn? time)
    {
        if (table.HasHeadings)
        {
            return [.. table.Headings.Select(heading => heading.Name.Split(' ')[0].ToUpperInvariant() switch
            {
                "EXG" => Eeg(heading.Name),
                "ACCEL" => new Channel(heading.Name, "g", 1),
                "SAMPLE" or "TIMESTAMP" or "NOT" or "MARKER" => null,
                _ => new Channel(heading.Name, "", 1),
            })];
        }

        // Before version 5: the counter, 4, 8 or 16 channels, three auxiliary values, and then perhaps the time.
        var end = time?.Column ?? table.Headings.Count;
        var eeg = end - 1 - AuxiliaryColumns is 4 or 8 or 16 ? end - 1 - AuxiliaryColumns : end > 16 ? 16 : Math.Min(8, end - 1);
        return [.. Enumerable.Range(0, table.Headings.Count).Select(column =>
            column == 0 || column >= end ? null : column <= eeg ? Eeg($"EXG Channel {column - 1}") : new Channel($"Aux Channel {column - eeg - 1}", "", 1))];
    }

    public static Timeline TimelineOf(CsvTable table, TimeColumn? time, double rateHz)
    {
        // A Cyton counts by one, or by two with a Daisy. A Ganglion, at 200 Hz, numbers its packets in other ways.
        var counters = table.FirstRows.Select(Counter).ToList();
        var rises = counters.Zip(counters.Skip(1), Rise).ToList();
        var stride = rateHz == 200 ? 0 : Enumerable.Range(1, 2).FirstOrDefault(candidate => 2 * rises.Count(rise => rise == candidate) > rises.Count);
        return new(rateHz, () =>
        {
            var stepBefore = time is null ? _ => null : Timeline.StepReader(time);
            int? previous = null;
            return row =>
            {
                (var before, previous) = (previous, Counter(row));
                return stepBefore(row) is > PauseSeconds and var pause ? ((long)((double)pause * rateHz) - 1, GapAccuracy.Unknown)
                    : before is null || stride == 0 ? default
                    : (Math.Max(0, (Rise(before.Value, previous.Value) / stride) - 1), GapAccuracy.Exact);
            };
        });

        int Counter(CsvRow row) => table.Numbers.TryParse(row[0], out var counter) ? (int)(counter % CounterPeriod) : throw row.Problem(0, "is not a sample index.");

        static int Rise(int from, int to) => (to - from) & (CounterPeriod - 1);
    }

    private static Channel Eeg(string name) => new(name, Units.Microvolt, 1) { Kind = ChannelKind.Eeg };
}
