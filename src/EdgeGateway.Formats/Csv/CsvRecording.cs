using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>A table from another program, one sample a row. Opening reads it through, to learn its rate and number ranges.</summary>
internal sealed class CsvRecording : IStoredRecording
{
    private readonly List<string> warnings = [];
    private readonly CsvTable table;
    private readonly Timeline timeline;
    private readonly CsvStream stream;
    private readonly List<int> markerColumns;
    private readonly bool isOpenBci;
    private readonly long lastLine = long.MaxValue;

    private CsvRecording(CsvTable table, double? givenHz)
    {
        this.table = table;
        isOpenBci = OpenBciText.Recognises(table);
        var rateHz = givenHz ?? table.StatedRateHz();
        if (rateHz is not (null or (>= RecordingHeader.MinRateHz and <= RecordingHeader.MaxRateHz)))
        {
            throw new InvalidDataException($"A sampling rate of {rateHz} Hz is outside {RecordingHeader.MinRateHz} to {RecordingHeader.MaxRateHz} Hz.");
        }

        var time = TimeColumn.Find(table, rateHz);
        if (time is null && rateHz is null)
        {
            throw new InvalidDataException("The table has neither a column headed 'time' nor a sampling rate. Give the rate with --rate, or add a first line such as '# Sampling rate: 250 Hz'.");
        }

        markerColumns = [.. Enumerable.Range(0, table.Headings.Count).Where(HoldsMarkers)];
        var channels = isOpenBci ? OpenBciText.Channels(table, time) : [.. table.Headings.Select((heading, column) => ChannelOf(heading, column, time))];
        var columns = channels.Index().Where(entry => entry.Item is not null && !markerColumns.Contains(entry.Index))
            .Select(entry => new CsvColumn(entry.Index, entry.Item! with { Order = entry.Index }, table.Numbers)).ToList();
        lastLine = Study(columns, time);
        warnings.AddRange(columns.Where(column => !column.HasNumbers).Select(column => $"Column {column.Index + 1}, {TextFile.Quote(column.Channel.Name)}, holds no numbers and was left out."));
        columns.RemoveAll(column => !column.HasNumbers);
        if (columns.Count == 0)
        {
            throw new InvalidDataException("The table has no column of samples.");
        }

        timeline = isOpenBci && rateHz is not null ? OpenBciText.TimelineOf(table, time, rateHz.Value)
            : time is null ? Timeline.Unbroken(rateHz!.Value)
            : Timeline.Of(time, Rows, rateHz, warnings);
        stream = new(0, timeline.RateHz, columns);
        Header = new RecordingHeader([stream.Layout]) { Start = time?.Start(), Source = isOpenBci ? "OpenBCI GUI" : "CSV" }.Validated();
    }

    public static FileFormat Format { get; } = new("CSV", [".csv", ".tsv", ".txt"], Open, CsvWriter.Write);

    public RecordingHeader Header { get; }

    public double DurationSeconds => stream.Layout.SecondsAt(Slots);

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The rows at first; gaps count once the table has been read.</summary>
    private long Slots { get; set; }

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        var missingBefore = timeline.Begin();
        var collector = stream.Begin();
        var lastTexts = new string[table.Headings.Count];
        foreach (var row in Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            var (missing, accuracy) = missingBefore(row);
            var cause = isOpenBci && accuracy == GapAccuracy.Exact ? GapCause.PacketsLost : GapCause.Discontinuity;
            var gap = missing > 0 ? new Gap(0, collector.Position, missing, cause) { Accuracy = accuracy } : null;
            foreach (var item in gap is not null || collector.IsFull ? collector.Take(gap) : [])
            {
                yield return item;
            }

            // A label that fills a run of rows marks the run's beginning.
            foreach (var column in markerColumns.Where(column => !row[column].SequenceEqual(lastTexts[column])))
            {
                var text = lastTexts[column] = row[column].ToString();
                var isCode = NumberSpelling.TryParsePlain(text, out var code);
                if (isCode ? code != 0 : !NumberSpelling.IsMissing(text))
                {
                    yield return new Marker(stream.Layout.SecondsAt(collector.Position), 0, isCode ? Marker.Stimulus : Marker.Comment, isCode ? Export.Numbers.Text(code) : text);
                }
            }

            collector.Add(row);
        }

        Slots = collector.Position;
        foreach (var item in collector.Take())
        {
            yield return item;
        }
    }

    public void Dispose()
    {
    }

    private static IStoredRecording Open(string path, ReadOptions options)
    {
        var table = new CsvTable(path);
        return table.ColumnOf(CsvExport.NotesHeading) >= 0 ? new CsvExport(table) : new CsvRecording(table, options.RateHz);
    }

    private static Channel? ChannelOf(CsvHeading heading, int column, TimeColumn? time) =>
        heading.IsTime || (heading.IsCounter && (heading.Text != "" || column == 0)) || column == time?.Column || column == time?.DateColumn
            ? null
            : new(heading.Name == "" ? $"Ch{column + 1}" : heading.Name, heading.Unit, 1);

    /// <summary>A marker column with a number in every row is a trigger channel instead.</summary>
    private bool HoldsMarkers(int column) => (isOpenBci && column == table.ColumnOf(OpenBciText.MarkerHeading))
        || (table.Headings[column].IsMarker && table.FirstRows.SkipLast(1).Any(row => !NumberSpelling.IsNumber(row[column])));

    private IEnumerable<CsvRow> Rows() => table.Rows().TakeWhile(row => row.Line <= lastLine);

    /// <returns>The line of the last whole row.</returns>
    private long Study(List<CsvColumn> columns, TimeColumn? time)
    {
        var needed = columns.Select(column => column.Index).Where(column => table.FirstRows.Count > 0 && NumberSpelling.IsNumber(table.FirstRows[0][column]))
            .Append(time?.Column ?? 0).Max() + 1;
        var mayBeCutOff = !TextFile.EndsWithLineEnd(table.Path);
        var lastRowLine = mayBeCutOff ? table.Rows().Select(row => row.Line).LastOrDefault() : 0;
        var line = 0L;
        foreach (var row in table.Rows())
        {
            // The GUI ends every row with a line end. Elsewhere a last row without one counts if it looks whole.
            if (row.Line == lastRowLine && (isOpenBci || row.Filled < needed || row[row.Filled - 1] is [.., '-' or '+' or '.' or ',']))
            {
                warnings.Add($"The file is cut off in line {row.Line}, which was left out.");
                break;
            }

            if (row.Count < needed || row.Filled > table.Headings.Count)
            {
                throw new InvalidDataException($"Line {row.Line} has {row.Count} cells where the table has {table.Headings.Count} columns. Complete or remove the line; a decimal comma needs another separator.");
            }

            columns.ForEach(column => column.Study(row));
            (line, Slots) = (row.Line, Slots + 1);
        }

        return line;
    }
}
