using System.Numerics;
using System.Text.RegularExpressions;
using EdgeGateway.Formats.Export;
using EdgeGateway.Formats.Reading;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>A header or marker file: sections of keys, then free text under [Comment].</summary>
internal sealed partial class IniFile
{
    private readonly Dictionary<string, List<KeyValuePair<string, string>>> sections = new(StringComparer.OrdinalIgnoreCase);
    private readonly string name;

    public IniFile(string path, string kind, long maxBytes)
    {
        name = Path.GetFileName(path);
        if (new FileInfo(path).Length > maxBytes)
        {
            throw new InvalidDataException($"{name} is larger than the {maxBytes >> 20} MiB that a BrainVision {kind} file may have.");
        }

        var (section, inComment) = (new List<KeyValuePair<string, string>>(), false);
        string? statedKind = null;
        foreach (var line in TextFile.ReadLines(path).Select(line => line.Trim()))
        {
            statedKind ??= line.Length > 0 ? Signature().Match(line).Groups["kind"].Value : null;
            if (inComment && !DataSection().IsMatch(line))
            {
                Comment.Add(line);
            }
            else if (line is ['[', .. var title, ']'])
            {
                inComment = title.Equals("Comment", StringComparison.OrdinalIgnoreCase);
                section = sections.TryGetValue(title, out var known) ? known : sections[title] = [];
            }
            else if (line is not [';', ..] && line.Split('=', 2) is [var key, var value])
            {
                section.Add(new(key.Trim(), value.TrimStart() is ['"', .. var quoted, '"'] && !quoted.Contains('"') ? quoted : value));
            }
        }

        // Other makers word the first line in their own way.
        if (string.IsNullOrEmpty(statedKind) ? !sections.ContainsKey("Common Infos") : !statedKind.Equals(kind, StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidDataException($"{name} is not a BrainVision {kind} file: its first line does not say so.");
        }
    }

    public List<string> Comment { get; } = [];

    /// <summary>Splits a value at its commas. A comma within a field is written as \1.</summary>
    public static string[] Fields(string value, int least)
    {
        var fields = value.Split(',').Select(field => field.Replace(@"\1", ",")).ToArray();
        return [.. fields, .. Enumerable.Repeat("", Math.Max(0, least - fields.Length))];
    }

    /// <summary>Text that cannot end its field, line or section. Some readers split a header at the first "[Comment]" anywhere.</summary>
    public static string Field(string text) =>
        string.Concat(text.Select(letter => PercentText.BreaksLine(letter) ? ' ' : letter)).Replace(",", @"\1").Replace("[Comment]", "(Comment)");

    public string? Text(string section, string key) =>
        sections.GetValueOrDefault(section)?.FindLast(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value?.Trim() is { Length: > 0 } text ? text : null;

    public T Number<T>(string section, string key, T? fallback = null)
        where T : struct, INumber<T> => Text(section, key) is not { } text
        ? fallback ?? throw new InvalidDataException($"{name} does not give {key}.")
        : Numbers.TryParse<T>(text.Replace(',', '.')) is { } value && value >= T.Zero ? value
        : throw new InvalidDataException($"{key} in {name} is {TextFile.Quote(text)}, which is not a valid number.");

    /// <summary>The key's value, which must be one of <paramref name="choices"/>. The first is the default.</summary>
    public string Choice(string section, string key, params string[] choices) => Text(section, key) is not { } text
        ? choices[0]
        : Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidDataException($"{key} in {name} is {TextFile.Quote(text)}; readable is {string.Join(" or ", choices)}.");

    /// <summary>Entries such as Ch1, Ch2 in file order.</summary>
    public IEnumerable<(int Number, string Value)> Numbered(string section, string prefix) =>
        from entry in sections.GetValueOrDefault(section) ?? []
        let number = entry.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? Numbers.TryParse<int>(entry.Key[prefix.Length..]) : null
        where number is not null
        select (number.Value, entry.Value);

    public Dictionary<int, string> ByNumber(string section, string prefix) =>
        Numbered(section, prefix).DistinctBy(entry => entry.Number).ToDictionary(entry => entry.Number, entry => entry.Value);

    /// <summary>Free text may hold brackets, so only a section that decides how samples are read ends it.</summary>
    [GeneratedRegex(@"^\[(Common|ASCII|Binary|Channel|Marker) Infos\]$", RegexOptions.IgnoreCase)]
    private static partial Regex DataSection();

    [GeneratedRegex(@"^\s*Brain ?Vision.{0,40} (?<kind>Header|Marker) File", RegexOptions.IgnoreCase)]
    private static partial Regex Signature();
}
