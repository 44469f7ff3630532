using System.Text.RegularExpressions;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>The shape of a text table, found from its first lines: separator, title rows, headings and number spelling.</summary>
internal sealed partial class CsvTable
{
    public const int MaxColumns = RecordingHeader.MaxChannels + 16;

    private const int OpeningLines = 1000, OpeningCharacters = 4 << 20;

    private readonly char separator;
    private readonly long lastLineBeforeData;
    private readonly string[] headingCells = [];

    public CsvTable(string path)
    {
        Path = path;
        var characters = 0;
        var opening = TextFile.ReadLines(path).Select((text, index) => (Text: text, Line: index + 1L))
            .Where(line => !string.IsNullOrWhiteSpace(line.Text)).TakeWhile(line => (characters += line.Text.Length) < OpeningCharacters).Take(OpeningLines).ToList();
        var content = WithoutContinuations(opening).Where(line => !CsvRow.IsComment(line.Text) && !RateStatement().IsMatch(line.Text)).ToList();
        separator = FindSeparator([.. content.Select(line => line.Text)]);
        var rows = content.Select(line => new CsvRow(separator).Fill(line.Text, line.Line)).Where(row => row.Filled > 0).ToList();
        if (rows.Any(row => row.Filled > MaxColumns))
        {
            throw new InvalidDataException($"A table may have at most {MaxColumns} columns. Put one sample in each row, and one channel in each column.");
        }

        var (headingAt, dataAt) = FindHeadings(rows);
        lastLineBeforeData = dataAt < rows.Count ? rows[dataAt].Line - 1 : rows[^1].Line;
        FirstRows = rows[dataAt..];
        Preamble = [.. opening.Where(line => line.Line <= lastLineBeforeData).Select(line => line.Text)];
        var width = FirstRows.Select(row => row.Filled).DefaultIfEmpty().Max();
        headingCells = headingAt >= 0 ? rows[headingAt].ToArray() : HeadingsInComment(width);
        if (headingCells.Length == 1 && separator == ',' && width == 2)
        {
            throw FirstRows[0].Problem(0, "stands under one heading for two columns. Name both columns, or write a single column with decimal points.");
        }

        var units = headingAt >= 0 && dataAt > headingAt + 1 ? rows[headingAt + 1] : null;
        Headings = HasHeadings
            ? [.. headingCells.Select(CsvHeading.Parse).Select((heading, column) => units is null || NumberSpelling.IsMissing(units[column]) ? heading : heading with { Unit = Bare(units[column].ToString()) })]
            : [.. Enumerable.Range(1, width).Select(number => new CsvHeading("", $"Ch{number}", ""))];

        // A marker's text may look like a number in any spelling.
        var numeric = Headings.Index().Where(entry => !entry.Item.IsMarker).Select(entry => entry.Index);
        Numbers = NumberSpelling.Learn(FirstRows, [.. numeric], separator);
    }

    public string Path { get; }

    public bool HasHeadings => headingCells.Length > 0;

    public IReadOnlyList<CsvHeading> Headings { get; }

    /// <summary>The lines above the data.</summary>
    public IReadOnlyList<string> Preamble { get; }

    /// <summary>Up to a thousand rows, enough to tell what a column holds.</summary>
    public IReadOnlyList<CsvRow> FirstRows { get; }

    public NumberSpelling Numbers { get; }

    /// <summary>The rate from a line above the data, such as "# Sampling rate: 250 Hz".</summary>
    public double? StatedRateHz()
    {
        if (Preamble.Select(line => RateStatement().Match(line)).FirstOrDefault(match => match.Success) is not { } statement)
        {
            return null;
        }

        var number = statement.Groups["number"].Value;
        var isKilohertz = statement.Groups["kilo"].Success;
        return !isKilohertz && number is [not '0', .., ',', _, _, _]
            ? throw new InvalidDataException($"The sampling rate '{number}' may be a fraction or a number in the thousands. Write it without a comma.")
            : Export.Numbers.Parse<double>(number.Replace(',', '.')) * (isKilohertz ? 1000 : 1);
    }

    public int ColumnOf(string heading) => Array.FindIndex(headingCells, cell => cell.Equals(heading, StringComparison.OrdinalIgnoreCase));

    /// <summary>The rows of data. Headings that come again, as in files that were joined, are passed over.</summary>
    public IEnumerable<CsvRow> Rows() => CsvRow.ReadAll(Path, separator, lastLineBeforeData)
        .Where(row => !(HasHeadings && row[0].SequenceEqual(headingCells[0]) && row.ToArray().SequenceEqual(headingCells)));

    private static bool IsValue(ReadOnlySpan<char> cell) => NumberSpelling.IsNumber(cell) || ClockColumn.LooksLikeTime(cell);

    private static int CountValues(CsvRow row) => Enumerable.Range(0, row.Filled).Count(column => IsValue(row[column]));

    private static string Bare(string unit) => unit.Trim('(', ')', '[', ']', '\'');

    /// <summary>Leaves out the further lines of quoted cells, which would pass for rows.</summary>
    private static IEnumerable<(string Text, long Line)> WithoutContinuations(List<(string Text, long Line)> lines)
    {
        for (var at = 0; at < lines.Count; at++)
        {
            yield return lines[at];
            if (HasLoneQuote(lines[at].Text) && !CsvRow.IsComment(lines[at].Text) && QuotedCell().IsMatch(lines[at].Text))
            {
                at = lines.FindIndex(at + 1, line => HasLoneQuote(line.Text)) is >= 0 and var closing ? closing : lines.Count;
            }
        }

        static bool HasLoneQuote(string text) => text.AsSpan().Count('"') % 2 == 1;
    }

    private static char FindSeparator(List<string> lines)
    {
        if (lines.Select(line => ExportHeadings().Match(line)).FirstOrDefault(match => match.Success) is { } export)
        {
            return export.Groups["separator"].Value[0];
        }

        // The last lines are surely data. Commas and spaces also occur inside values, so they are tried last.
        var data = lines.Where(line => line.Any(char.IsAsciiDigit)).ToList();
        data = data[Math.Max(data.Count / 2, data.Count - 20)..];
        var found = "\t;|".FirstOrDefault(candidate => ShareOfValues(candidate) > 0);
        return found != default ? found : ShareOfValues(CsvRow.Whitespace) > ShareOfValues(',') && !HasSingleTimeColumn() ? CsvRow.Whitespace : ',';

        bool HasSingleTimeColumn() => data.All(line => ClockColumn.LooksLikeTime(line));

        double ShareOfValues(char candidate)
        {
            var rows = data.Select(line => new CsvRow(candidate).Fill(line, 0)).Where(row => row.Count is > 1 and <= 2 * MaxColumns).ToList();
            return 2 * rows.Count > data.Count ? rows.Sum(CountValues) / (double)rows.Sum(row => row.Count) : 0;
        }
    }

    /// <returns>The row of headings or -1, and the first row of data. A row of units may lie between them.</returns>
    private static (int Heading, int Data) FindHeadings(List<CsvRow> rows)
    {
        if (rows.FindIndex(row => row.ToArray().Contains(CsvExport.NotesHeading, StringComparer.OrdinalIgnoreCase)) is >= 0 and var export)
        {
            return (export, export + 1);
        }

        var counts = rows.Select(CountValues).Where(count => count > 0).Order().ToList();
        var usual = counts.Count > 0 ? counts[counts.Count / 2] : throw NoTable();
        var first = rows.FindIndex(row => 2 * CountValues(row) > usual && !IsHeading(row));
        var heading = first >= 0 ? rows[..first].FindLastIndex(IsHeading) : throw NoTable();
        if (heading < 0)
        {
            // A row that is as wide as the data and begins with a value is data, however odd the rest of it.
            return (-1, rows.FindIndex(row => row == rows[first] || (row.Count == rows[first].Count && NumberSpelling.IsNumber(row[0]))));
        }

        var isUnits = heading > 0 && IsHeading(rows[heading - 1]) && HoldsUnits(rows[heading].ToArray(), rows[heading - 1].ToArray());
        var hasFewUnits = !isUnits && rows[heading + 1].ToArray().All(cell => cell is "" or "-" || CsvHeading.IsUnit(Bare(cell)));
        return (isUnits ? heading - 1 : heading, heading + (hasFewUnits ? 2 : 1));

        // Channels may be headed by their numbers, as in "time,1,2,3".
        bool IsHeading(CsvRow row) => row.ToArray() is var cells && 2 * cells.Count(cell => !NumberSpelling.IsMissing(cell)) >= usual && !IsValue(cells[0])
            && (2 * CountValues(row) < cells.Length || (cells.Length > 2 && CsvHeading.Parse(cells[0]) is { IsTime: true } or { IsCounter: true }))
            && (CountValues(row) < usual || cells[0] != "")
            && (!NumberSpelling.IsMissing(cells[0]) || CountsUp([.. cells.Where(cell => IsValue(cell))]));

        // pandas writes ",0,1,2" over unnamed columns. Other values after an empty cell are samples.
        static bool CountsUp(string[] values) => values.Index().All(entry => Export.Numbers.TryParse<int>(entry.Item) == entry.Index + (values[0] == "0" ? 0 : 1));

        static InvalidDataException NoTable() => new($"There is no table of numbers in the first {OpeningLines} lines.");
    }

    /// <summary>A lone V is the name of an ECG lead.</summary>
    private static bool HoldsUnits(string[] cells, string[] above) => cells.Skip(1).Any(cell => CsvHeading.IsUnit(Bare(cell)) && Bare(cell) != "V")
        || (CsvHeading.Parse(above[0]).IsTime && (CsvHeading.IsUnit(Bare(cells[0])) || !cells.Any(cell => CsvHeading.Parse(cell).IsTime)));

    /// <summary>NumPy writes its headings as a comment.</summary>
    private string[] HeadingsInComment(int width) =>
        Preamble is [.., ['#', .. var comment]] && !RateStatement().IsMatch(comment) && new CsvRow(separator).Fill(comment, 0).ToArray() is var cells && cells.Length == width && width > 1
            ? cells
            : [];

    [GeneratedRegex("""(\bsampl(e|ing)[ _-]?(rate|freq(uency)?)|\b(fs|srate|sfreq|abtastrate)|^\W*rate)[ _]?[(\[]?((?<kilo>k)?Hz)?[)\]]?[\s:=,;"|]+(?<number>[0-9]+([.,][0-9]+)?) ?(?<kilo>kHz)?""", RegexOptions.IgnoreCase)]
    private static partial Regex RateStatement();

    [GeneratedRegex("(^|[,;\t|]) *\"")]
    private static partial Regex QuotedCell();

    [GeneratedRegex("(?<separator>[,;\t|])[ \"]*" + CsvExport.NotesHeading, RegexOptions.IgnoreCase)]
    private static partial Regex ExportHeadings();
}
