using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeGateway.Formats.Csv;

/// <summary>How one table spells its numbers: with a decimal point or comma, and perhaps with grouped thousands.</summary>
internal sealed partial class NumberSpelling(char? decimalMark)
{
    /// <summary>The mark that a file's first rows use. Where they show none, the first cell that has one decides.</summary>
    public static NumberSpelling Learn(IReadOnlyList<CsvRow> rows, IReadOnlyList<int> columns, char separator)
    {
        (CsvRow Row, int Column)? doubtful = null;
        var withIntegers = new HashSet<int>();
        foreach (var (row, column) in rows.SelectMany(row => columns.Select(column => (row, column))))
        {
            var cell = row[column];
            if (!cell.ContainsAny('.', ','))
            {
                withIntegers.UnionWith(IsNumber(cell) ? [column] : []);
            }
            else if (ThousandOrFraction().IsMatch(cell))
            {
                doubtful ??= (row, column);
            }
            else if (IsNumber(cell))
            {
                return new(new NumberSpelling('.').TryParse(cell, out _) ? '.' : ',');
            }
        }

        // 1,234 among whole numbers is probably a thousand; among its like, probably a fraction.
        if (doubtful is var (where, at) && (where[at].Contains(',') ? separator == ',' || withIntegers.Contains(at) : separator == ';' && withIntegers.Contains(at)))
        {
            throw where.Problem(at, "may be a fraction or a number in the thousands. Save the file without thousands separators and with more or fewer than three decimals.");
        }

        return new(null);
    }

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => new NumberSpelling('.').TryParse(cell, out _) || new NumberSpelling(',').TryParse(cell, out _);

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell is "" or "-" or "NaN" or "nan" or "NAN" or "NA" or "N/A" or "n/a" or "#N/A" or "null" or "NULL" or "None";

    /// <summary>The decimal places that a number needs, trailing zeros aside.</summary>
    public static int Decimals(ReadOnlySpan<char> cell)
    {
        var exponent = (short)0;
        if (cell.IndexOfAny('e', 'E') is >= 0 and var at)
        {
            exponent = short.TryParse(cell[(at + 1)..], CultureInfo.InvariantCulture, out var stated) ? stated : short.MinValue;
            cell = cell[..at];
        }

        return Math.Max(0, (cell.IndexOf('.') is >= 0 and var point ? cell[(point + 1)..].TrimEnd('0').Length : 0) - exponent);
    }

    public bool TryParse(ReadOnlySpan<char> cell, out double value) => TryParsePlain(Plain(cell), out value);

    public static bool TryParsePlain(ReadOnlySpan<char> plain, out double value) =>
        double.TryParse(plain is "inf" ? "Infinity" : plain is "-inf" ? "-Infinity" : plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && !double.IsNaN(value);

    /// <summary>The cell respelled with a decimal point and no grouping; empty if it breaks the table's spelling.</summary>
    public ReadOnlySpan<char> Plain(ReadOnlySpan<char> cell)
    {
        if (decimalMark is null && cell.LastIndexOfAny('.', ',') is >= 0 and var at && IsNumber(cell))
        {
            decimalMark = cell[at];
        }

        if (decimalMark != ',' ? !cell.ContainsAnyExceptInRange('-', 'y') || (cell is ['+', ..] && !cell.Contains(',')) : !cell.ContainsAnyExceptInRange('0', '9'))
        {
            return cell;
        }

        var (text, mark) = (cell.ToString().Replace('\u2212', '-'), decimalMark ?? '.');
        if (Grouped().Match(text) is { Success: true } match && match.Groups["by"].Value is var by && by[0] != mark)
        {
            text = text.Replace(by, "", StringComparison.Ordinal);
        }

        return mark == '.' ? text : text.Contains('.') ? "" : text.Replace(',', '.');
    }

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex ThousandOrFraction();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<by>[.,' \u00A0\u202F\u2019])[0-9]{3}(\k<by>[0-9]{3})*([.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
