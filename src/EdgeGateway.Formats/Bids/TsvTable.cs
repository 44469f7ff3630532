using System.Text;
using EdgeGateway.Formats.Export;

namespace EdgeGateway.Formats.Bids;

/// <summary>A table that several exports add to. Rows and columns that others wrote stay as they are.</summary>
internal sealed class TsvTable
{
    public const string Missing = "n/a";

    private readonly List<string> columns;
    private readonly List<List<string>> rows;

    /// <param name="key">The first column, which names a row.</param>
    public TsvTable(IFileTree tree, string path, string key)
    {
        var lines = (tree.ReadText(path) ?? "").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t').ToList()).ToList();
        (Path, columns, rows) = (path, lines.FirstOrDefault() ?? [key], [.. lines.Skip(1)]);
        if (columns[0] != key || rows.Exists(row => row.Count != columns.Count))
        {
            throw new InvalidDataException($"The dataset's {path} is not a table that begins with the column {key}. Mend it, or export to another folder.");
        }
    }

    public string Path { get; }

    public IEnumerable<string> Keys => rows.Select(row => row[0]);

    /// <summary>A user's text as one cell, which no spreadsheet takes for a formula and no reader for a missing value.</summary>
    public static string Cell(string? text)
    {
        var line = OneLine(text ?? "");
        line = line is ['=' or '+' or '-' or '@' or '\'', ..] or Missing ? $"'{line}" : line;
        return line == "" ? Missing : line.Contains('"') ? $"\"{line.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : line;
    }

    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) || PercentText.BreaksLine(letter) ? ' ' : letter)).Trim();

    public static void Write(IFileTree tree, string path, IEnumerable<IEnumerable<string>> lines)
    {
        using var writer = new StreamWriter(tree.CreateAt(path), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { NewLine = "\n" };
        foreach (var cells in lines)
        {
            writer.WriteLine(string.Join('\t', cells));
        }
    }

    public string? Get(string key, string column) => columns.IndexOf(column) is >= 0 and var index && rows.Find(row => row[0] == key)?[index] is { } cell and not Missing ? cell : null;

    public void Set(string key, string column, string cell)
    {
        if (!columns.Contains(column))
        {
            columns.Add(column);
            rows.ForEach(row => row.Add(Missing));
        }

        if (!Keys.Contains(key))
        {
            rows.Add([key, .. columns.Skip(1).Select(_ => Missing)]);
        }

        rows.Find(row => row[0] == key)![columns.IndexOf(column)] = cell;
    }

    public void Save(IFileTree tree) => Write(tree, Path, rows.Prepend(columns));
}
