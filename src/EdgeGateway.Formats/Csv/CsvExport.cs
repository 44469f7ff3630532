using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>A table that <see cref="CsvWriter"/> wrote, perhaps saved again by a spreadsheet since.</summary>
internal sealed class CsvExport : IStoredRecording
{
    public const string TimeHeading = "Time (s)", NotesHeading = "Recording notes";

    private readonly List<string> warnings = [];
    private readonly List<SignalItem> events = [];
    private readonly List<Lane> lanes = [];
    private readonly CsvTable table;
    private readonly CsvStream[] streams;
    private readonly int timeColumn, notesColumn;
    private readonly long cutLine;

    public CsvExport(CsvTable table)
    {
        this.table = table;
        (timeColumn, notesColumn) = (ColumnOf(TimeHeading), ColumnOf(NotesHeading));
        var last = TextFile.EndsWithLineEnd(table.Path) ? null : table.Rows().Select(row => ((long Line, int Count)?)(row.Line, row.Count)).LastOrDefault();
        cutLine = last?.Count <= notesColumn ? last.Value.Line : long.MaxValue;
        var contents = ReadNotes();
        var markers = Study();
        if (markers < contents.Markers || lanes.Any(lane => lane.Reached < lane.Facts.Length))
        {
            warnings.Add($"The file is cut off or has lost rows: it holds {markers} of {contents.Markers} markers and reaches {DurationSeconds} s.");
        }

        streams = [.. lanes.Select((lane, stream) => new CsvStream(stream, lane.Facts.RateHz, lane.Columns, lane.Facts.Integers))];
        var layouts = streams.Zip(lanes, (stream, lane) => stream.Layout with { Device = lane.Facts.Device });
        Header = new RecordingHeader([.. layouts]) { Start = contents.Start, Source = contents.Source }.Validated();
    }

    public static IReadOnlyList<string> MarkerHeadings { get; } = ["Marker onset (s)", "Marker duration (s)", "Marker type", "Marker", "Marker channel"];

    public RecordingHeader Header { get; }

    public double DurationSeconds => lanes.Select(lane => lane.Reached / lane.Facts.RateHz).DefaultIfEmpty().Max();

    public IReadOnlyList<string> Warnings => warnings;

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        var collectors = streams.Select(stream => stream.Begin()).ToArray();
        foreach (var item in events.Concat(Enumerable.Range(0, lanes.Count).SelectMany(NotedGaps)))
        {
            yield return item;
        }

        foreach (var row in Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var stream = 0; stream < lanes.Count; stream++)
            {
                if (PositionIn(lanes[stream], row) is not { } position)
                {
                    continue;
                }

                var collector = collectors[stream];
                var hole = position > collector.Position ? new Gap(stream, collector.Position, position - collector.Position, GapCause.Discontinuity) : null;
                foreach (var item in hole is not null || collector.IsFull ? collector.Take(hole) : [])
                {
                    yield return item;
                }

                collector.Add(row);
                foreach (var item in lanes[stream].Gaps.ContainsKey(collector.Position) ? NotedGaps(stream) : [])
                {
                    yield return item;
                }
            }
        }

        foreach (var item in collectors.SelectMany(collector => collector.Take()))
        {
            yield return item;
        }

        IEnumerable<SignalItem> NotedGaps(int stream) => lanes[stream].GapsFrom(collectors[stream].Position).SelectMany(collectors[stream].Take);
    }

    public void Dispose()
    {
    }

    private IEnumerable<CsvRow> Rows() => table.Rows().TakeWhile(row => row.Line < cutLine);

    private int ColumnOf(string heading) => table.ColumnOf(heading) is >= 0 and var column ? column : throw Incomplete($"its column '{heading}'");

    private static InvalidDataException Incomplete(string part) =>
        new($"This export has lost {part}. To read it as a plain table, delete the columns from '{MarkerHeadings[0]}' on.");

    private double Number(CsvRow row, int column) =>
        table.Numbers.TryParse(row[column], out var value) && double.IsFinite(value) ? value : throw row.Problem(column, "is not a number of seconds.");

    /// <summary>Null where the row holds no sample of this stream.</summary>
    private long? PositionIn(Lane lane, CsvRow row) =>
        lane.Columns.TrueForAll(column => row[column.Index].IsEmpty) && (lanes.Count > 1 || row[timeColumn].IsEmpty) ? null
        : Math.Round(Number(row, timeColumn) * lane.Facts.RateHz) is >= 0 and < 1e18 and var position ? (long)position
        : throw row.Problem(timeColumn, "is outside the recording.");

    private CsvNote.Contents ReadNotes()
    {
        CsvNote.Contents? contents = null;
        var columns = table.Headings.Index().GroupBy(entry => entry.Item.Text.Trim(), StringComparer.OrdinalIgnoreCase)
            .ToDictionary(group => group.Key, group => new Queue<int>(group.Select(entry => entry.Index)), StringComparer.OrdinalIgnoreCase);
        columns[TimeHeading].Dequeue();
        var count = 0;
        foreach (var row in Rows().TakeWhile(_ => count <= Math.Min(contents?.Notes ?? 0, Survey.MaxEvents)).Where(row => !row[notesColumn].IsEmpty))
        {
            count++;
            switch (CsvNote.Parse(row, notesColumn))
            {
                case { Recording: { } recording } when contents is null:
                    contents = recording;
                    break;
                case { Stream: { RateHz: >= RecordingHeader.MinRateHz and <= RecordingHeader.MaxRateHz } facts } when lanes.Count < RecordingHeader.MaxStreams:
                    lanes.Add(new(facts));
                    break;
                case { Column: { } heading, Channel: { Name: not null, Unit: not null } channel } when lanes is [.., var lane]:
                    var column = columns.GetValueOrDefault(heading.Trim()) is { Count: > 0 } free ? free.Dequeue() : throw Incomplete($"its column {TextFile.Quote(heading)}");
                    lane.Columns.Add(new(column, channel, table.Numbers, lane.Facts.Integers));
                    break;
                case { Gap: { Position: >= 0 and < 1L << 60, Length: > 0 and < 1L << 60, Cause: not null } gap } when (uint)gap.Stream < lanes.Count:
                    lanes[gap.Stream].Gaps[gap.Position] = gap;
                    break;
                case { Impedances: { Electrodes: not null } check } when check.Electrodes.All(electrode => electrode?.Name is not null):
                    events.Add(check);
                    break;
                default:
                    throw row.Problem(notesColumn, "is not a note that an export writes here.");
            }
        }

        if (contents is null || lanes.Sum(lane => lane.Columns.Count) < ColumnOf(MarkerHeadings[0]) - timeColumn - 1)
        {
            throw Incomplete("the notes on some of its columns");
        }

        if (count <= contents.Notes)
        {
            warnings.Add("Some recording notes are missing, so gaps may have lost their causes.");
        }

        return contents;
    }

    /// <returns>The number of markers.</returns>
    private int Study()
    {
        var marker = MarkerHeadings.Select(ColumnOf).ToArray();
        var others = events.Count;
        lanes.ForEach(lane => lane.Reach(0));
        foreach (var row in Rows())
        {
            if (row.Filled > table.Headings.Count)
            {
                throw row.Problem(row.Filled - 1, "stands under no heading. Remove the cell.");
            }

            foreach (var lane in lanes)
            {
                if (PositionIn(lane, row) is { } position)
                {
                    lane.Reach(position >= lane.Reached ? position + 1 : throw row.Problem(timeColumn, "is not after the sample or gap before it. Sort the rows by time, and keep all decimals."));
                    lane.Columns.ForEach(column => column.Study(row));
                }
            }

            if (!row[marker[0]].IsEmpty)
            {
                events.Add(events.Count < Survey.MaxEvents
                    ? new Marker(Number(row, marker[0]), Number(row, marker[1]), Text(2), Text(3)) { Channel = row[marker[4]].IsEmpty ? null : Text(4) }
                    : throw new InvalidDataException($"The table has more than {Survey.MaxEvents} markers."));
            }

            string Text(int field) => (row[marker[field]] is ['\'', .. var guarded] ? guarded : row[marker[field]]).ToString();
        }

        return events.Count - others;
    }

    private sealed record Lane(CsvNote.StreamFacts Facts)
    {
        public List<CsvColumn> Columns { get; } = [];

        /// <summary>By position.</summary>
        public Dictionary<long, Gap> Gaps { get; } = [];

        /// <summary>The end of the last sample studied, or of the gaps that follow it.</summary>
        public long Reached { get; private set; }

        public void Reach(long position) => Reached = Gaps.ContainsKey(position) ? GapsFrom(position).Last().End() : position;

        public IEnumerable<Gap> GapsFrom(long position)
        {
            for (; Gaps.TryGetValue(position, out var gap); position = gap.End())
            {
                yield return gap;
            }
        }
    }
}
