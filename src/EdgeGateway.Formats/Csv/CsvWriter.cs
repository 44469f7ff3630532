using System.Buffers;
using System.Globalization;
using System.Text;
using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>
/// One plain table: a row for each instant with a sample, then columns for markers and notes.
/// It has no comment lines and no companion file, so spreadsheets and pandas open it as it is.
/// </summary>
internal sealed class CsvWriter
{
    private const int BlockSamples = 256;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly TextWriter output;
    private readonly char separator;
    private readonly IReadOnlyList<ChannelAddress> channels;
    private readonly Queue<Marker> markers;
    private readonly Queue<CsvNote> notes;

    private CsvWriter(TextWriter output, char separator, Survey survey)
    {
        (this.output, this.separator) = (output, separator);
        channels = survey.Header.ChannelsInOrder();
        markers = new(survey.Markers);
        var facts = NotesOn(survey).ToList();
        notes = new([new() { Recording = new(facts.Count, markers.Count, survey.Header.Start, survey.Header.Source) }, .. facts]);
    }

    public static IReadOnlyList<string> Write(IStoredRecording recording, IExportTarget target, WriteOptions options, CancellationToken cancellation)
    {
        var survey = Survey.Of(recording, cancellation);
        using var aligner = new StreamAligner(recording, survey, cancellation);

        // Without a byte order mark, Excel shows µV as ÂµV.
        using var output = new StreamWriter(target.Create(target.FileName), Encoding.UTF8, 1 << 16);
        var separator = target.FileName.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? ',' : '\t';
        new CsvWriter(output, separator, survey).WriteRows([.. survey.Header.Streams.Select((_, stream) => new Cursor(aligner, survey, stream))]);
        var losses = Losses.Of(survey);
        if (survey.Markers.Any(marker => $"{marker.Type}{marker.Description}{marker.Channel}".Contains('\r')))
        {
            losses.Add("Carriage returns in markers will read back as line feeds");
        }

        return losses.Sentences();
    }

    private static string HeadingOf(Channel channel) => AsText((channel.Unit == "" ? channel.Name : $"{channel.Name} ({channel.Unit})").ReplaceLineEndings(" ")) switch
    {
        var heading when CsvExport.MarkerHeadings.Append(CsvExport.NotesHeading).Contains(heading.Trim(), StringComparer.OrdinalIgnoreCase) || heading.Trim() == "" => $"Channel {heading}".Trim(),
        var heading => heading,
    };

    /// <summary>A leading apostrophe keeps a spreadsheet from taking text for a formula.</summary>
    private static string AsText(string text) => text is ['\t' or '\r' or '\'', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;

    private static IEnumerable<CsvNote> NotesOn(Survey survey) => survey.Header.Streams
        .SelectMany((layout, stream) => layout.Channels
            .Select(channel => new CsvNote { Column = HeadingOf(channel), Channel = channel })
            .Prepend(new() { Stream = new(layout.RateHz, survey.End(stream), layout.SampleType == SampleType.Integer, layout.Device) }))
        .Concat(survey.Gaps.Where(gap => gap.Length > 0).Select(gap => new CsvNote { Gap = gap }))
        .Concat(survey.Impedances.Select(check => new CsvNote { Impedances = check }));

    private void WriteRows(Cursor[] cursors)
    {
        string[] headings = [CsvExport.TimeHeading, .. channels.Select(address => HeadingOf(address.Channel)), .. CsvExport.MarkerHeadings, CsvExport.NotesHeading];
        output.Write(string.Join(separator, headings.Select(Quoted)) + '\n');
        while (cursors.Select(cursor => cursor.Seconds).DefaultIfEmpty(double.PositiveInfinity).Min() is var seconds && (double.IsFinite(seconds) || markers.Count + notes.Count > 0))
        {
            // Markers and notes that outlast the samples get rows without a time.
            var isSample = double.IsFinite(seconds);
            if (isSample)
            {
                WriteNumber(seconds);
            }

            foreach (var (stream, index, channel) in channels)
            {
                output.Write(separator);
                if (isSample && cursors[stream].IsAt(seconds))
                {
                    WriteSample(channel, cursors[stream].Block, index, cursors[stream].Sample);
                }
            }

            foreach (var cursor in cursors.Where(cursor => isSample && cursor.IsAt(seconds)))
            {
                cursor.Advance();
            }

            WriteMarkerAndNote(seconds);
        }
    }

    private void WriteSample(Channel channel, SampleBlock block, int index, int sample)
    {
        var (raw, isInteger) = (block.Raw(index, sample), block.Layout.SampleType == SampleType.Integer);

        // Fifteen digits name a 32-bit word beyond doubt, and spare the reader 0.30000000000000004.
        WriteNumber(isInteger && raw == channel.InvalidRaw ? double.NaN : channel.ToPhysical(raw), isInteger ? "G15" : null);
    }

    private void WriteNumber(double value, string? format = null)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out var length, format, CultureInfo.InvariantCulture);
        output.Write(double.IsInfinity(value) ? value > 0 ? "inf" : "-inf" : digits[..length]);
    }

    /// <summary>A marker stands in the first free row at or after its onset, which it carries itself.</summary>
    private void WriteMarkerAndNote(double seconds)
    {
        string[] cells = markers.TryPeek(out var marker) && !(marker.OnsetSeconds > seconds + 1e-9)
            ? [Numbers.Text(markers.Dequeue().OnsetSeconds), Numbers.Text(marker.DurationSeconds), AsText(marker.Type), AsText(marker.Description), AsText(marker.Channel ?? "")]
            : ["", "", "", "", ""];
        foreach (var cell in cells.Append(notes.TryDequeue(out var note) ? note.ToJson() : ""))
        {
            output.Write(separator);
            output.Write(Quoted(cell));
        }

        output.Write('\n');
    }

    private static string Quoted(string text) => text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().Trim().Length < text.Length
        ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : text;

    /// <summary>Walks the samples of one stream, stepping over its gaps.</summary>
    private sealed class Cursor
    {
        private readonly StreamAligner aligner;
        private readonly Queue<Gap> gaps;
        private readonly long end;
        private long position = -1;

        public Cursor(StreamAligner aligner, Survey survey, int stream)
        {
            (this.aligner, end) = (aligner, survey.End(stream));
            gaps = new(survey.Gaps.Where(gap => gap.Stream == stream));
            Block = new(stream, survey.Header.Streams[stream]);
            Advance();
        }

        /// <summary>Infinite after the last sample.</summary>
        public double Seconds => position < end ? Block.Layout.SecondsAt(position) : double.PositiveInfinity;

        /// <summary>Fetched only when its sample is due, so that a stream after a long gap does not pull the others into memory.</summary>
        public SampleBlock Block { get; private set; }

        public int Sample => (int)(position - Block.Position);

        public bool IsAt(double seconds)
        {
            if ((Seconds - seconds) * Block.Layout.RateHz > 1e-6)
            {
                return false;
            }

            if (Block.End <= position)
            {
                aligner.SkipTo(Block.Stream, position);
                Block = aligner.Take(Block.Stream, (int)Math.Min(BlockSamples, Math.Min(Block.Layout.RateHz + 1, (gaps.TryPeek(out var gap) ? gap.Position : end) - position))).Samples;
            }

            return true;
        }

        public void Advance()
        {
            position++;
            while (gaps.TryPeek(out var gap) && gap.Position <= position)
            {
                position = Math.Max(position, gaps.Dequeue().End());
            }
        }
    }
}
