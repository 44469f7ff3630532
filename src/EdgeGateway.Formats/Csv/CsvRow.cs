using System.Text;
using System.Text.RegularExpressions;
using EdgeGateway.Formats.Reading;

namespace EdgeGateway.Formats.Csv;

/// <summary>The cells of one row. A reader refills the same row, so that a cell costs no string.</summary>
internal sealed partial class CsvRow(char separator)
{
    /// <summary>As a separator, stands for any run of spaces and tabs.</summary>
    public const char Whitespace = ' ';

    private readonly List<Range> cells = [];
    private string text = "";

    public long Line { get; private set; }

    /// <summary>The cells up to the last one that is not empty.</summary>
    public int Filled { get; private set; }

    public int Count => cells.Count;

    /// <summary>Empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < cells.Count ? text.AsSpan(cells[column]) : [];

    /// <summary>A spreadsheet's error value, such as #N/A, begins a row and not a comment.</summary>
    public static bool IsComment(string line) => line.AsSpan().TrimStart(" \t\"") is ['%' or '#', ..] or ['/', '/', ..] && !ErrorValue().IsMatch(line);

    /// <summary>The rows after a given line, without blank ones and comments. A quoted cell may span lines.</summary>
    public static IEnumerable<CsvRow> ReadAll(string path, char separator, long afterLine)
    {
        var row = new CsvRow(separator);
        using var lines = TextFile.ReadLines(path).GetEnumerator();
        for (var number = 1L; lines.MoveNext(); number++)
        {
            if (number > afterLine && !IsComment(lines.Current) && row.Fill(lines.Current, number, NextLine).Filled > 0)
            {
                yield return row;
            }

            string? NextLine()
            {
                number++;
                return lines.MoveNext() ? lines.Current : null;
            }
        }
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Filled).Select(column => this[column].ToString())];

    public InvalidDataException Problem(int column, string fault) => new($"Line {Line}, column {column + 1}: {TextFile.Quote(this[column])} {fault}");

    /// <param name="nextLine">Continues a quoted cell; null where a line is looked at on its own.</param>
    public CsvRow Fill(string line, long number, Func<string?>? nextLine = null)
    {
        (text, Line) = (line, number);
        cells.Clear();
        if (line.Contains('"'))
        {
            SplitQuoted(line, nextLine);
        }
        else
        {
            foreach (var range in separator == Whitespace ? line.AsSpan().SplitAny(" \t") : line.AsSpan().Split(separator))
            {
                var cell = line.AsSpan(range).TrimStart();
                var start = range.End.Value - cell.Length;
                if (separator != Whitespace || !cell.IsEmpty)
                {
                    cells.Add(start..(start + cell.TrimEnd().Length));
                }
            }
        }

        Filled = cells.FindLastIndex(cell => cell.End.Value > cell.Start.Value) + 1;
        return this;
    }

    private void SplitQuoted(ReadOnlySpan<char> rest, Func<string?>? nextLine)
    {
        var unquoted = new StringBuilder();
        while (true)
        {
            var start = unquoted.Length;
            rest = rest.TrimStart(separator == '\t' ? " " : " \t");
            if (rest is ['"', ..])
            {
                rest = AppendQuoted(rest[1..], unquoted, nextLine);
            }

            var end = separator == Whitespace ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
            cells.Add(start..unquoted.Append((end < 0 ? rest : rest[..end]).TrimEnd()).Length);
            if (end < 0)
            {
                text = unquoted.ToString();
                return;
            }

            rest = rest[(end + 1)..];
        }
    }

    /// <returns>What follows the closing quote.</returns>
    private ReadOnlySpan<char> AppendQuoted(ReadOnlySpan<char> rest, StringBuilder unquoted, Func<string?>? nextLine)
    {
        var spansLines = false;
        while (true)
        {
            var quote = rest.IndexOf('"');
            unquoted.Append(quote < 0 ? rest : rest[..quote]);
            if (quote >= 0 && rest[(quote + 1)..] is not ['"', ..])
            {
                return rest[(quote + 1)..];
            }

            if (quote >= 0)
            {
                unquoted.Append('"');
                rest = rest[(quote + 2)..];
                continue;
            }

            var next = nextLine?.Invoke();
            if (next is null && !spansLines)
            {
                // The file was cut off inside this cell, which therefore does not count.
                unquoted.Length = cells.Count > 0 ? cells[^1].End.Value : 0;
                return [];
            }

            if (next is null || unquoted.Length > TextFile.MaxLineBytes)
            {
                throw new InvalidDataException($"A quote that opens on line {Line} is never closed.");
            }

            unquoted.Append('\n');
            rest = next;
            spansLines = true;
        }
    }

    [GeneratedRegex(@"^[\s""]*#(N/A|NV\b|[A-Z/0]+[!?])")]
    private static partial Regex ErrorValue();
}
