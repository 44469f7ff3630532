using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices;

/// <summary>A source, trigger or emulator as the user names it: <c>kind:target,key=value,...</c>.</summary>
internal sealed partial record SourceSpec(SpecKind Kind, string Target, IReadOnlyDictionary<string, string> Values)
{
    public static (TKind Kind, SourceSpec Spec) Parse<TKind>(string text, IReadOnlyList<TKind> kinds, string noun = "source")
        where TKind : SpecKind
    {
        var parts = text.Split(':', 2);
        var kind = kinds.FirstOrDefault(kind => kind.Name.Equals(parts[0].Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"Unknown {noun} '{parts[0]}'. Use one of: {string.Join(", ", kinds.Where(kind => kind.IsListed).Select(kind => kind.Name))}.");
        var (target, options) = SplitTarget(kind, parts.ElementAtOrDefault(1) ?? "");
        var values = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var option in options.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value]
                || !kind.Options.Any(known => known.Key.Equals(key, StringComparison.OrdinalIgnoreCase)))
            {
                throw new UsageException($"'{kind.Name}' does not understand '{option}'. Use {kind.Usage}");
            }

            if (!values.TryAdd(key, value))
            {
                throw new UsageException($"'{kind.Name}' was given '{key}' twice.");
            }
        }

        foreach (var (key, value) in kind.Options)
        {
            values.TryAdd(key, value);
        }

        return (kind, new(kind, target, values));
    }

    public int WholeNumber(string key, int min, int max) => Ranged(key, min, max, NumberStyles.Integer, "a whole number");

    public double Number(string key, double min, double max) => Ranged(key, min, max, NumberStyles.Float, "a number");

    public string Choice(string key, params string[] choices) =>
        choices.FirstOrDefault(choice => choice.Equals(Values[key], StringComparison.OrdinalIgnoreCase))
        ?? throw BadValue(key, $"one of {string.Join(", ", choices)}");

    public bool Flag(string key) => Choice(key, "yes", "no", "true", "false") is "yes" or "true";

    /// <summary>The items of a value such as <c>Fp1+Fp2</c>.</summary>
    public string[] List(string key) => Values[key].Split('+', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public UsageException BadValue(string key, string expected) => new($"In '{Kind.Name}', {key} must be {expected}, not '{Values[key]}'.");

    // A target may hold commas: only key=value pairs at the end are options, and not even those in the name of a file that exists.
    private static (string Target, string Options) SplitTarget(SpecKind kind, string text)
    {
        if (kind.Target is null)
        {
            return ("", text);
        }

        var end = text.Length;
        while (!Path.Exists(text[..end]) && LastOption().Match(text[..end]) is { Success: true } option)
        {
            end = option.Index;
        }

        return end > 0 ? (text[..end], text[end..]) : throw new UsageException($"'{kind.Name}' needs a {kind.Target}. Use {kind.Usage}");
    }

    [GeneratedRegex(@",\s*[\w-]+\s*=[^,]*$")]
    private static partial Regex LastOption();

    private T Ranged<T>(string key, T min, T max, NumberStyles style, string noun)
        where T : struct, INumber<T> =>
        T.TryParse(Values[key], style, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
            ? value
            : throw BadValue(key, $"{noun} from {min} to {max}");
}
